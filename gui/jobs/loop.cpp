#include "gui/jobs/loop.h"

#include "engine/analysis/loop_form.h"

namespace tausmith::gui {

Loop loopOf(Ddae ddae) {
    auto form = std::make_shared<const LoopForm>(loopForm(ddae));
    return {.ddae = std::make_shared<const Ddae>(std::move(ddae)), .form = std::move(form)};
}

} // namespace tausmith::gui
