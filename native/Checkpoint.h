// What a walker keeps across a restart.
#ifndef OPTBIAS_CHECKPOINT_H
#define OPTBIAS_CHECKPOINT_H

#include <unistd.h>

#include <cstdio>

#include "Backlog.h"
#include "Plan.h"
#include "Text.h"

namespace optbias {

struct Checkpoint {
  // The walker's identity on the server.
  std::int64_t walker = 0;
  SharedPlan plan;
  Phase phase = WAITING;
  Backlog backlog;

  // Replaces the file at once, and says whether that worked. The system is its encoded description.
  bool write(const std::string& path, const std::string& system, std::size_t cvs) const {
    Writer out;
    out.text(signature()).text(system).i64(walker).text(plan ? plan->message() : "").u8(phase);
    out.i64(backlog.lastStep).i64(backlog.dropped).u32(backlog.samples.size());
    for (const Sample& sample : backlog.samples) sample.write(out, cvs);
    const std::string bytes = Writer().text(out.bytes()).i64(checksum(out.bytes())).bytes();
    const std::string draft = path + "." + std::to_string(static_cast<std::uint64_t>(walker)) + ".tmp";
    std::FILE* file = std::fopen(draft.c_str(), "wb");
    if (file == nullptr) return false;
    bool done = std::fwrite(bytes.data(), 1, bytes.size(), file) == bytes.size() &&
                std::fflush(file) == 0 && fsync(fileno(file)) == 0;
    done = std::fclose(file) == 0 && done && std::rename(draft.c_str(), path.c_str()) == 0;
    if (!done) std::remove(draft.c_str());
    return done;
  }

  // Whether these are the bytes of a checkpoint, even a damaged one.
  static bool recognises(const std::string& bytes) {
    return bytes.size() > 8 && bytes.compare(8, signature().size(), signature()) == 0;
  }

  static Checkpoint read(const std::string& file, const std::string& system, std::size_t cvs) {
    Reader outer(file);
    const std::string bytes = outer.text();
    Reader in(bytes);
    if (outer.i64() != checksum(bytes) || in.text() != signature()) {
      throw std::runtime_error("it is damaged, or from a newer plug-in");
    }
    if (in.text() != system) throw std::runtime_error("it has other CVs, units or temperature");
    Checkpoint checkpoint;
    checkpoint.walker = in.i64();
    const std::string message = in.text();
    if (!message.empty()) checkpoint.plan = std::make_shared<const Plan>(message, cvs);
    checkpoint.phase = static_cast<Phase>(in.u8());
    checkpoint.backlog.lastStep = in.i64();
    checkpoint.backlog.dropped = in.i64();
    for (std::uint32_t count = in.u32(); count > 0; count--) {
      checkpoint.backlog.samples.push_back(Sample::read(in, cvs));
    }
    return checkpoint;
  }

 private:
  static std::string signature() { return "optbias walker 1"; }

  // FNV-1a.
  static std::int64_t checksum(const std::string& bytes) {
    std::uint64_t hash = 14695981039346656037ULL;
    for (const char byte : bytes) hash = (hash ^ static_cast<unsigned char>(byte)) * 1099511628211ULL;
    return static_cast<std::int64_t>(hash);
  }
};

}  // namespace optbias

#endif
