// The encoding of docs/protocol.md: big-endian numbers, and text behind its length.
#ifndef OPTBIAS_WIRE_H
#define OPTBIAS_WIRE_H

#include <cstdint>
#include <cstring>
#include <stdexcept>
#include <string>

namespace optbias {

const std::uint16_t PROTOCOL_VERSION = 1;
const std::size_t LARGEST_FRAME = 16 << 20;

enum Message { HELLO = 1, WELCOME = 2, REFUSAL = 3, SAMPLES = 4, ACK = 5, PLAN = 6 };

class Writer {
 public:
  Writer& u8(unsigned value) { return put(value, 1); }
  Writer& u16(unsigned value) { return put(value, 2); }
  Writer& u32(std::uint64_t value) { return put(value, 4); }
  Writer& i64(std::int64_t value) { return put(static_cast<std::uint64_t>(value), 8); }

  Writer& f64(double value) {
    std::uint64_t bits;
    std::memcpy(&bits, &value, sizeof bits);
    return put(bits, 8);
  }

  Writer& text(const std::string& value) { return u32(value.size()).raw(value); }

  Writer& raw(const std::string& value) {
    bytes_ += value;
    return *this;
  }

  const std::string& bytes() const { return bytes_; }
  std::string frame() const { return Writer().text(bytes_).bytes(); }

 private:
  std::string bytes_;

  Writer& put(std::uint64_t value, int count) {
    while (count-- > 0) bytes_.push_back(static_cast<char>(value >> (8 * count)));
    return *this;
  }
};

// Reads bytes that must outlive it. It throws where they end too soon.
class Reader {
 public:
  explicit Reader(const std::string& bytes) : bytes_(bytes) {}
  explicit Reader(std::string&&) = delete;

  unsigned u8() { return static_cast<unsigned>(take(1)); }
  std::uint32_t u32() { return static_cast<std::uint32_t>(take(4)); }
  std::int64_t i64() { return static_cast<std::int64_t>(take(8)); }

  double f64() {
    const std::uint64_t bits = take(8);
    double value;
    std::memcpy(&value, &bits, sizeof value);
    return value;
  }

  std::string text() {
    const std::size_t size = u32();
    require(size);
    at_ += size;
    return bytes_.substr(at_ - size, size);
  }

  void require(std::size_t count) const {
    if (bytes_.size() - at_ < count) throw std::runtime_error("a message is cut short");
  }

 private:
  const std::string& bytes_;
  std::size_t at_ = 0;

  std::uint64_t take(int count) {
    require(count);
    std::uint64_t value = 0;
    while (count-- > 0) value = value << 8 | static_cast<unsigned char>(bytes_[at_++]);
    return value;
  }
};

}  // namespace optbias

#endif
