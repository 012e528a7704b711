// A connection to the server that never blocks for longer than it is told to.
#ifndef OPTBIAS_LINK_H
#define OPTBIAS_LINK_H

#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <memory>
#include <system_error>

#include "Text.h"
#include "Wire.h"

namespace optbias {

// The contents of the server's connection file.
struct Address {
  std::string host;
  std::string port;
  std::string token;

  static Address read(const std::string& path) {
    const std::string json = contents(path);
    const Address address = {entry(json, "address"), entry(json, "port"), entry(json, "token")};
    if (address.host.empty() || address.port.empty() || address.token.empty()) {
      throw std::runtime_error(path + (json.empty() ? " cannot be read" : " is not a connection file") +
                               "; start optbias serve, or check CONNECTION");
    }
    return address;
  }

  bool operator==(const Address& other) const { return host == other.host && port == other.port && token == other.token; }

 private:
  // The file is a flat JSON object whose values need no escapes.
  static std::string entry(const std::string& json, const std::string& key) {
    const std::size_t at = json.find('"' + key + '"');
    const std::size_t start = json.find_first_not_of(" \t\r\n\"", std::min(json.find(':', at), json.size()) + 1);
    return start == std::string::npos ? "" : json.substr(start, json.find_first_of("\",} \t\r\n", start) - start);
  }
};

// Every fault is thrown as a std::runtime_error.
class Link {
 public:
  // Connects, and gives up after a few seconds or as soon as the flag is raised.
  Link(const Address& address, const std::atomic<bool>& cancelled) {
    addrinfo hints = addrinfo();
    hints.ai_socktype = SOCK_STREAM;
    addrinfo* found = nullptr;
    const int status = getaddrinfo(address.host.c_str(), address.port.c_str(), &hints, &found);
    if (status != 0) throw std::runtime_error(address.host + ": " + gai_strerror(status));
    const std::unique_ptr<addrinfo, void (*)(addrinfo*)> owner(found, freeaddrinfo);
    int fault = ECONNREFUSED;
    for (const addrinfo* option = found; option != nullptr; option = option->ai_next) {
      fault = open(*option, cancelled);
      if (fault == 0) return;
      if (socket_ >= 0) ::close(socket_);
    }
    throw std::runtime_error(address.host + " port " + address.port + ": " + reason(fault));
  }

  Link(const Link&) = delete;
  Link& operator=(const Link&) = delete;
  ~Link() { ::close(socket_); }

  void send(const Writer& message) { out_ += message.frame(); }
  bool busy() const { return !out_.empty(); }

  // Moves bytes both ways, waiting at most that long, and says whether any arrived.
  bool exchange(int milliseconds) {
    pollfd watch = {socket_, static_cast<short>(busy() ? POLLIN | POLLOUT : POLLIN), 0};
    if (::poll(&watch, 1, milliseconds) <= 0) return false;
    if (watch.revents & ~POLLOUT) {
      char chunk[1 << 16];
      const ssize_t count = ::recv(socket_, chunk, sizeof chunk, 0);
      if (count == 0) throw std::runtime_error("the server closed the connection");
      in_.append(chunk, checked(count));
      return count > 0;
    }
#ifdef MSG_NOSIGNAL
    out_.erase(0, checked(::send(socket_, out_.data(), out_.size(), MSG_NOSIGNAL)));
#else
    out_.erase(0, checked(::send(socket_, out_.data(), out_.size(), 0)));
#endif
    return false;
  }

  // Takes the next message, if all of it has arrived.
  bool receive(std::string& message) {
    if (in_.size() < 4) return false;
    const std::size_t size = Reader(in_).u32();
    if (size == 0 || size > LARGEST_FRAME) throw std::runtime_error("that port is not optbias serve");
    if (in_.size() < 4 + size) return false;
    message = in_.substr(4, size);
    in_.erase(0, 4 + size);
    return true;
  }

 private:
  int socket_ = -1;
  std::string in_;
  std::string out_;

  static std::string reason(int fault) { return std::generic_category().message(fault); }

  static std::size_t checked(ssize_t count) {
    if (count < 0 && errno != EAGAIN && errno != EINTR) throw std::runtime_error(reason(errno));
    return count < 0 ? 0 : count;
  }

  // Returns 0 or the number of the error.
  int open(const addrinfo& option, const std::atomic<bool>& cancelled) {
    socket_ = ::socket(option.ai_family, option.ai_socktype, option.ai_protocol);
    if (socket_ < 0) return errno;
    const int on = 1;
    fcntl(socket_, F_SETFD, FD_CLOEXEC);
    fcntl(socket_, F_SETFL, O_NONBLOCK);
    setsockopt(socket_, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
#ifdef SO_NOSIGPIPE
    setsockopt(socket_, SOL_SOCKET, SO_NOSIGPIPE, &on, sizeof on);
#endif
    if (::connect(socket_, option.ai_addr, option.ai_addrlen) == 0) return 0;
    if (errno != EINPROGRESS) return errno;
    for (int tries = 0; tries < 100 && !cancelled; tries++) {
      pollfd watch = {socket_, POLLOUT, 0};
      if (::poll(&watch, 1, 50) > 0) {
        int fault = 0;
        socklen_t size = sizeof fault;
        return getsockopt(socket_, SOL_SOCKET, SO_ERROR, &fault, &size) == 0 ? fault : errno;
      }
    }
    return ETIMEDOUT;
  }
};

}  // namespace optbias

#endif
