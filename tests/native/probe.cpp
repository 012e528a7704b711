// Runs the plug-in's core without PLUMED, for NativeCoreTest.
//
//   probe walk CONNECTION STATE STEPS SEED KT BUFFER   a Brownian walker on the test's potential
//   probe grid FILE CV...                              energy and gradient at the points on stdin
//   probe region POSTFIX                               1 or 0 at the two-CV points on stdin
#include <iostream>

#include "Client.h"
#include "GridFile.h"
#include "Walker.h"

namespace {

const double TIMESTEP = 5e-4;
const int PACE = 10;

// U = 12 (x^2 - 1)^2 + 1.5 x + 4 (y - x / 2)^2, with kT = D = 1.
void addGradient(const double* z, double* gradient) {
  const double across = 8 * (z[1] - z[0] / 2);
  gradient[0] += 48 * z[0] * (z[0] * z[0] - 1) + 1.5 - across / 2;
  gradient[1] += across;
}

// Prints the news, and says whether the walker may go on.
bool hear(optbias::Client& client, optbias::Walker& walker) {
  const optbias::Client::News news = client.news();
  for (const std::string& notice : news.notices) std::cout << notice << std::endl;
  if (news.plan) walker.adopt(news.plan);
  if (!news.refusal.empty()) std::cout << news.refusal << std::endl;
  return news.refusal.empty();
}

// A restart repeats all steps from 0, as an engine does from an old checkpoint. A negative number
// of steps runs until that many passages have arrived.
int walk(char** args) {
  optbias::Settings settings;
  settings.system = {{{"x", false, "", "", 0, 0}, {"y", false, "", "", 0, 0}}, std::stod(args[4]), "kj/mol", "ps", true};
  settings.connection = args[0];
  settings.name = "probe";
  settings.timestep = TIMESTEP;
  settings.capacity = std::stoul(args[5]);
  const std::string system = settings.system.encoded();
  const std::string saved = optbias::contents(args[1]);
  optbias::Checkpoint state;
  state.walker = optbias::randomId();
  if (!saved.empty()) state = optbias::Checkpoint::read(saved, system, 2);
  optbias::Walker walker(2);
  walker.resume(state.plan, state.phase);
  optbias::Client client(settings, state);
  client.awaitAnswer(30);

  const long steps = std::stol(args[2]);
  std::mt19937_64 random(std::stoul(args[3]));
  std::normal_distribution<double> kick(0, std::sqrt(2 * TIMESTEP));
  double z[optbias::MOST_CVS] = {-1, -0.5, 0}, gradient[optbias::MOST_CVS];
  if (!hear(client, walker)) return 3;
  long arrivals = 0;
  for (long step = 1; steps < 0 ? arrivals < -steps : step <= steps; step++) {
    walker.evaluate(z, gradient);
    addGradient(z, gradient);
    for (int d = 0; d < 2; d++) z[d] += kick(random) - TIMESTEP * gradient[d];
    const bool arrived = walker.arrives(z, step * TIMESTEP);
    if (arrived || step % PACE == 0) {
      client.add(walker.sample(step, z, walker.evaluate(z, gradient), arrived ? optbias::Sample::ARRIVED : 0));
    }
    arrivals += arrived && walker.phase() == optbias::TOWARD;
    if (arrived) walker.turn();
    if (step % PACE == 0 && !hear(client, walker)) return 3;
    // This walker is far faster than any engine, so it lets the server keep up.
    if (steps < 0 && step % (walker.phase() == optbias::EXPLORING ? 5000 : 200000) == 0) client.drain(30);
  }
  client.drain(30);
  hear(client, walker);
  state = client.checkpoint();
  state.plan = walker.plan();
  state.phase = walker.phase();
  std::cout << "dropped " << state.backlog.dropped << " unsent " << state.backlog.samples.size() << std::endl;
  return state.write(args[1], system, 2) ? 0 : 1;
}

int evaluate(int count, char** args) {
  std::vector<optbias::Cv> cvs;
  for (int k = 1; k < count; k++) {
    const std::string name = args[k];
    cvs.push_back({name, name == "phi", "-pi", "pi", -M_PI, M_PI});
  }
  optbias::GridFile file(args[0], cvs, [](const std::string& text, double& value) {
    value = text == "pi" ? M_PI : -M_PI;
    return text == "pi" || text == "-pi" || optbias::parseNumber(text, value);
  });
  std::ifstream in(args[0]);
  for (std::string line; std::getline(in, line);) file.add(line);
  const optbias::Table table = file.table();
  std::cout.precision(17);
  double point[optbias::MOST_CVS] = {}, gradient[optbias::MOST_CVS] = {};
  while (std::cin >> point[0] >> point[1] >> point[2]) {
    std::cout << table.evaluate(point, gradient);
    std::cout << ' ' << gradient[0] << ' ' << gradient[1] << ' ' << gradient[2] << '\n';
  }
  return 0;
}

int locate(const std::string& postfix) {
  const optbias::Condition region(postfix, 2);
  for (double point[3]; std::cin >> point[0] >> point[1] >> point[2];) std::cout << region.holds(point) << '\n';
  return 0;
}

}  // namespace

int main(int count, char** args) {
  try {
    const std::string mode = count > 2 ? args[1] : "";
    if (mode == "walk" && count == 8) return walk(args + 2);
    if (mode == "grid") return evaluate(count - 2, args + 2);
    if (mode == "region") return locate(args[2]);
    std::cout << "unknown mode" << std::endl;
  } catch (const std::exception& fault) {
    std::cout << fault.what() << std::endl;
  }
  return 2;
}
