#pragma once

#include <QObject>
#include <QTimer>

#include <functional>
#include <memory>
#include <stop_token>

namespace tausmith::gui {

struct JobState;

/// What a job holds on its engine thread.
class JobContext {
public:
    explicit JobContext(std::shared_ptr<JobState> state) : state_(std::move(state)) {}

    [[nodiscard]] std::stop_token stop() const;

    /// Runs `delivery` on the window's thread, unless the job has been cancelled by then. Safe from any thread.
    void deliver(std::function<void()> delivery) const;

    /// True at most once in each `milliseconds`, for jobs that could report faster than a window can draw.
    [[nodiscard]] bool progressIsDue(int milliseconds = 60) const;

private:
    std::shared_ptr<JobState> state_;
};

/// Runs jobs off the window's thread, where only the newest request matters. No member ever waits for a job, the
/// destructor included, so a job must own copies of all that it reads. Only its deliveries may touch the window.
class JobLane : public QObject {
    Q_OBJECT

public:
    using Job = std::function<void(const JobContext&)>;

    explicit JobLane(QObject* parent = nullptr);
    ~JobLane() override;

    /// Cancels the running job, drops its result, and starts this one.
    void replace(Job job);

    /// For a stream of requests, as from a drag. The running job may finish, so that results keep coming, and the
    /// newest request starts after it. Once the requests pause, a job that still runs gives way.
    void follow(Job job);

    void cancel();

    [[nodiscard]] bool isBusy() const { return running_ != nullptr; }
    /// A newer request waits, so what is being delivered is already out of date.
    [[nodiscard]] bool isBehind() const { return static_cast<bool>(waiting_); }

signals:
    void busyChanged(bool busy);
    /// The newest job threw something other than Cancelled.
    void failed(const QString& message);

private:
    void start(Job job);
    void abandonRunning();
    void finish(const QString& failure);

    std::shared_ptr<JobState> running_;
    Job waiting_;
    QTimer pause_;
};

} // namespace tausmith::gui
