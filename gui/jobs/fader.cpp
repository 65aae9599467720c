#include "gui/jobs/fader.h"

#include <utility>

namespace tausmith::gui {

Fader::Fader(QObject* parent) : QObject(parent) {
    grace_.setSingleShot(true);
    grace_.setInterval(100);
    connect(&grace_, &QTimer::timeout, this, [this] { setFaded(true); });
}

void Fader::outdate() {
    if (outdated_.isValid())
        return;
    outdated_.start();
    grace_.start();
}

void Fader::refresh(bool current) {
    const bool late = outdated_.isValid() && outdated_.hasExpired(grace_.interval());
    outdated_.invalidate();
    grace_.stop();
    setFaded(!current && late);
    if (!current)
        outdate();
}

void Fader::setFaded(bool faded) {
    if (std::exchange(faded_, faded) != faded)
        emit changed(faded);
}

} // namespace tausmith::gui
