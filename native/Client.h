// The background thread that talks to the server.
#ifndef OPTBIAS_CLIENT_H
#define OPTBIAS_CLIENT_H

#include <pthread.h>
#include <signal.h>

#include <chrono>
#include <condition_variable>
#include <mutex>
#include <random>
#include <thread>

#include "Checkpoint.h"
#include "Cv.h"
#include "Link.h"

namespace optbias {

// What all walkers of one server must agree on.
struct System {
  std::vector<Cv> cvs;
  double kt;
  std::string energyUnit;
  std::string timeUnit;
  bool natural;

  std::string encoded() const {
    Writer out;
    out.f64(kt).text(energyUnit).text(timeUnit).u8(natural).u8(static_cast<unsigned>(cvs.size()));
    for (const Cv& cv : cvs) out.text(cv.name).u8(cv.periodic).text(cv.minText).text(cv.maxText);
    return out.bytes();
  }
};

struct Settings {
  System system;
  std::string connection;
  // For people, on the status page.
  std::string name;
  // The absolute path of the PLUMED input, if it is known.
  std::string input;
  double timestep;
  std::size_t capacity;
};

inline std::int64_t randomId() {
  std::random_device device;
  const std::uint64_t time = std::chrono::system_clock::now().time_since_epoch().count();
  return static_cast<std::int64_t>(((static_cast<std::uint64_t>(device()) << 32 | device()) ^ time) >> 1) | 1;
}

// The engine's thread holds the lock only to copy, and never waits for the network unless it calls
// one of the two methods that say so.
class Client {
 public:
  // What has happened since the last call of news().
  struct News {
    SharedPlan plan;
    std::vector<std::string> notices;
    // Why the server will never take this walker; empty if it may.
    std::string refusal;
    // Whether the server gave it another identity, which should be saved.
    bool renamed = false;
  };

  Client(Settings settings, Checkpoint start)
      : settings_(std::move(settings)), state_(std::move(start)), restored_(state_.backlog.lastStep) {
    // Signals are the engine's business, so the new thread takes none.
    sigset_t all, before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    thread_ = std::thread(&Client::run, this);
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
  }

  ~Client() {
    stopping_ = true;
    changed_.notify_all();
    thread_.join();
  }

  void add(const Sample& sample) {
    const Guard guard(mutex_);
    state_.backlog.add(sample, settings_.capacity);
  }

  News news() {
    const Guard guard(mutex_);
    News taken;
    std::swap(taken, news_);
    return taken;
  }

  // All of a checkpoint but its plan and phase.
  Checkpoint checkpoint() {
    const Guard guard(mutex_);
    return state_;
  }

  std::int64_t dropped() {
    const Guard guard(mutex_);
    return state_.backlog.dropped;
  }

  // Waits at most that long for the outcome of the first attempt to connect.
  void awaitAnswer(double seconds) {
    std::unique_lock<std::mutex> lock(mutex_);
    changed_.wait_for(lock, Seconds(seconds), [this] { return answers_ > 0; });
  }

  // Waits until all samples are acknowledged, but only while a server is taking them.
  void drain(double patience) {
    std::unique_lock<std::mutex> lock(mutex_);
    draining_ = true;
    changed_.notify_all();
    const long before = answers_;
    std::size_t left = state_.backlog.samples.size();
    const auto absent = [&] { return !connected_ && answers_ > before; };
    while (left > 0 && !refused_ && !absent() && changed_.wait_for(lock, Seconds(patience), [&] {
      return state_.backlog.samples.size() < left || absent();
    })) {
      left = state_.backlog.samples.size();
    }
  }

 private:
  typedef std::lock_guard<std::mutex> Guard;
  typedef std::chrono::steady_clock Clock;
  typedef std::chrono::duration<double> Seconds;

  static const int POLL_MILLISECONDS = 10;
  // A batch goes when it is this large, or a second after the one before.
  static const std::ptrdiff_t FULL_BATCH = 64;
  static const std::ptrdiff_t LARGEST_BATCH = 4096;
  static const std::ptrdiff_t MOST_IN_FLIGHT = 16384;
  static const int SILENT_SECONDS = 30;

  const Settings settings_;
  const std::int64_t process_ = randomId();
  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<bool> stopping_{false};
  Checkpoint state_;
  News news_;
  // The samples up to this step were taken before a restart.
  const std::int64_t restored_;
  long answers_ = 0;
  bool connected_ = false;
  bool accepted_ = false;
  bool refused_ = false;
  bool draining_ = false;
  std::string lastNotice_;
  std::thread thread_;

  // The lock must be held.
  void notice(const std::string& text) {
    if (text != lastNotice_ && news_.notices.size() < 100) news_.notices.push_back(text);
    lastNotice_ = text;
  }

  void run() {
    double pause = 0.05;
    while (!stopping_) {
      std::string fault;
      try {
        converse();
      } catch (const std::exception& exception) {
        fault = exception.what();
      }
      std::unique_lock<std::mutex> lock(mutex_);
      if (!stopping_ && !refused_) notice("no server (" + fault + "). The walker keeps its bias and tries again");
      pause = connected_ ? 0.05 : std::min(1.0, 1.5 * pause);
      connected_ = false;
      answers_++;
      changed_.notify_all();
      if (refused_) return;
      const bool draining = draining_;
      changed_.wait_for(lock, Seconds(pause), [&] { return stopping_ || draining != draining_; });
    }
  }

  void converse() {
    const Address address = Address::read(settings_.connection);
    Link link(address, stopping_);
    link.send(hello(address.token));
    Clock::time_point heard = Clock::now();
    Clock::time_point spoke = heard;
    std::int64_t sent = -1;
    std::string message;
    while (!stopping_) {
      if (link.exchange(POLL_MILLISECONDS)) heard = Clock::now();
      while (link.receive(message)) handle(message, address);
      const Clock::time_point now = Clock::now();
      if (now - heard > Seconds(1.0 * SILENT_SECONDS)) throw std::runtime_error("it does not answer");
      if (!link.busy() && sendBatch(link, sent, now - spoke > Seconds(1))) spoke = now;
    }
  }

  Writer hello(const std::string& token) {
    const Guard guard(mutex_);
    Writer out;
    out.u8(HELLO).u16(PROTOCOL_VERSION).text(token).i64(state_.walker).i64(process_);
    out.text(settings_.name).text(settings_.input).f64(settings_.timestep);
    return out.raw(settings_.system.encoded());
  }

  // An empty batch is the sign of life.
  bool sendBatch(Link& link, std::int64_t& sent, bool due) {
    std::vector<Sample> batch;
    Writer out;
    {
      const Guard guard(mutex_);
      Backlog& backlog = state_.backlog;
      const auto first = backlog.after(sent);
      const bool room = first - backlog.samples.begin() < MOST_IN_FLIGHT;
      const std::ptrdiff_t count = room ? std::min(backlog.samples.end() - first, +LARGEST_BATCH) : 0;
      if (!connected_ || !(due || count >= (draining_ ? 1 : +FULL_BATCH))) return false;
      batch.assign(first, first + count);
      out.u8(SAMPLES).i64(backlog.dropped).u32(batch.size());
    }
    for (const Sample& sample : batch) {
      sample.write(out, settings_.system.cvs.size());
      sent = sample.step;
    }
    link.send(out);
    return true;
  }

  void handle(const std::string& message, const Address& address) {
    Reader in(message);
    const unsigned type = in.u8();
    const SharedPlan plan = type == PLAN ? std::make_shared<const Plan>(message, settings_.system.cvs.size()) : nullptr;
    // A server that has just started may have replaced the file since it was read.
    const bool outdated = type == REFUSAL && !(Address::read(settings_.connection) == address);
    const Guard guard(mutex_);
    if (type == PLAN) {
      news_.plan = plan;
    } else if (type == WELCOME) {
      welcome(in);
    } else if (type == ACK) {
      state_.backlog.acknowledge(in.i64());
    } else if (type == REFUSAL) {
      const bool lasting = in.u8() != 0;
      const std::string reason = "refused by the server: " + in.text();
      // A run that is under way is never stopped, since the right server may yet come back.
      refused_ = lasting && !accepted_ && !outdated;
      if (refused_) news_.refusal = reason;
      throw std::runtime_error(reason);
    }
    changed_.notify_all();
  }

  void welcome(Reader& in) {
    const std::int64_t walker = in.i64();
    const std::int64_t stored = in.i64();
    Backlog& backlog = state_.backlog;
    notice("connected to the server of " + settings_.connection);
    if (walker != state_.walker) {
      notice("another process runs this walker, so this copy goes on as a new one");
      backlog.acknowledge(restored_);
      state_.walker = walker;
      news_.renamed = true;
    }
    if (!accepted_ && stored >= 0) {
      notice("the server has this walker's samples up to step " + std::to_string(stored) + ", and gets those after it");
      // What this process adds to the stored samples is another trajectory than theirs.
      const auto next = backlog.after(std::max(stored, restored_));
      if (next != backlog.samples.end()) next->flags |= Sample::BROKEN;
      backlog.broken = backlog.broken || next == backlog.samples.end();
    }
    backlog.acknowledge(stored);
    connected_ = accepted_ = true;
    answers_++;
  }
};

}  // namespace optbias

#endif
