// The OPTIMAL_BIAS action for PLUMED. docs/live.md is its manual.
#include "bias/Bias.h"
#include "config/version.h"
#include "core/ActionRegister.h"
#include "core/PlumedMain.h"
#include "tools/Communicator.h"
#include "tools/File.h"
#include "tools/Units.h"

#if PLUMED_VERSION_MAJOR == 2 && PLUMED_VERSION_MINOR < 10
#define OPTBIAS_ASKS_ATOMS
// The blanks keep the mklib of later releases from warning about a line that they never compile.
#  include "core/Atoms.h"
#endif

#include "Client.h"
#include "GridFile.h"
#include "Walker.h"

namespace PLMD {
namespace bias {

class OptimalBias : public Bias {
 public:
  static void registerKeywords(Keywords& keys);
  explicit OptimalBias(const ActionOptions& ao);
  ~OptimalBias() override;
  void calculate() override;
  void update() override;

 private:
  typedef std::chrono::steady_clock Clock;

  const unsigned cvs_;
  Value* phase_;
  Value* target_;
  std::unique_ptr<optbias::Table> offline_;
  optbias::Walker walker_;
  optbias::Settings settings_;
  optbias::Checkpoint restored_;
  // Only the first rank of a replica has one.
  std::unique_ptr<optbias::Client> client_;
  std::string stateFile_;
  std::string unsaid_;
  bool alone_ = true;
  int pace_ = 0;
  bool started_ = false;
  bool exchanged_ = false;
  bool checkpointing_ = false;
  std::int64_t reportedDrops_ = 0;
  Clock::time_point saved_;

  void readPoint(double* point) const;
  std::vector<optbias::Cv> describeCvs();
  void describeSystem();
  void readGrid(const std::string& path);
  void prepareWalker(const std::string& input);
  void startClient();
  void synchronise();
  optbias::SharedPlan shared(optbias::SharedPlan plan);
  void share(std::string& text);
  void say(const std::string& text);
  void speak();
  void save();
};

PLUMED_REGISTER_ACTION(OptimalBias, "OPTIMAL_BIAS")

void OptimalBias::registerKeywords(Keywords& keys) {
  Bias::registerKeywords(keys);
  if (!keys.exists("ARG")) keys.use("ARG");
  keys.use("RESTART");
  keys.add("optional", "CONNECTION", "the connection file that optbias serve writes");
  keys.add("optional", "FILE", "a fixed bias.grid, in place of a server");
  keys.add("optional", "TEMP", "the temperature, if the engine does not pass it");
  keys.add("compulsory", "PACE", "50", "the number of steps between samples");
  keys.add("compulsory", "BUFFER", "500000", "the most samples to keep while the server is away");
  keys.add("compulsory", "INPUT", "plumed.dat", "this input, from which the server copies the definitions of the CVs");
  keys.add("optional", "STATE", "the file that a restart goes on from, by default the label with .state");
  keys.addOutputComponent("phase", "default", "0 waiting, 1 exploring, 2 toward the target, 3 back to the start, 4 offline");
  keys.addOutputComponent("target", "default", "1 in the target, 0 outside, and -1 while no server has named one");
}

OptimalBias::OptimalBias(const ActionOptions& ao)
    : PLUMED_BIAS_INIT(ao), cvs_(getNumberOfArguments()), walker_(cvs_) {
  if (cvs_ < 1 || cvs_ > optbias::MOST_CVS) error("ARG must name 1 to 3 CVs");
  std::string grid, input;
  int capacity = 0;
  stateFile_ = getLabel() + ".state";
  parse("CONNECTION", settings_.connection);
  parse("FILE", grid);
  parse("PACE", pace_);
  parse("BUFFER", capacity);
  parse("INPUT", input);
  parse("STATE", stateFile_);
  describeSystem();
  checkRead();
  if (grid.empty() == settings_.connection.empty()) error("give either CONNECTION or FILE");
  for (const char* component : {"phase", "target"}) {
    addComponent(component);
    componentIsNotPeriodic(component);
  }
  phase_ = getPntrToComponent("phase");
  target_ = getPntrToComponent("target");
  if (!grid.empty()) {
    readGrid(grid);
    return;
  }
  if (pace_ < 1 || pace_ % getStride() != 0) error("PACE must be a positive multiple of STRIDE");
  if (capacity < 1) error("BUFFER must be positive");
  if (!(settings_.system.kt > 0)) error("the engine passes no temperature; add TEMP");
  settings_.capacity = capacity;
  prepareWalker(input);
}

std::vector<optbias::Cv> OptimalBias::describeCvs() {
  std::vector<optbias::Cv> cvs;
  for (const Value* argument : getArguments()) {
    optbias::Cv cv = {argument->getName(), argument->isPeriodic(), "", "", 0, 0};
#ifndef OPTBIAS_ASKS_ATOMS
    if (argument->getRank() > 0) error(cv.name + " is not a scalar; pick one of its elements");
#endif
    if (cv.periodic) {
      argument->getDomain(cv.minText, cv.maxText);
      argument->getDomain(cv.min, cv.max);
    }
    cvs.push_back(cv);
  }
  return cvs;
}

void OptimalBias::describeSystem() {
  double temperature = 0;
  parse("TEMP", temperature);
#ifdef OPTBIAS_ASKS_ATOMS
  const Units& units = plumed.getAtoms().getUnits();
  const bool natural = plumed.getAtoms().usingNaturalUnits();
  const double boltzmann = plumed.getAtoms().getKBoltzmann();
  const double engine = plumed.getAtoms().getKbT();
#else
  const Units& units = getUnits();
  const bool natural = usingNaturalUnits();
  const double boltzmann = getKBoltzmann();
  const double engine = getkBT();
#endif
  const double kt = temperature != 0 ? boltzmann * temperature : engine;
  if (engine > 0 && std::abs(kt / engine - 1) > 1e-3) {
    warning("TEMP differs from the engine's temperature; all results are wrong unless TEMP is the real one");
  }
  const auto spell = [](const std::string& unit, double factor) {
    std::ostringstream text;
    text.precision(17);
    text << factor;
    return unit.empty() ? text.str() : unit;
  };
  settings_.system = {describeCvs(), kt, spell(units.getEnergyString(), units.getEnergy()),
                      spell(units.getTimeString(), units.getTime()), natural};
}

void OptimalBias::readGrid(const std::string& path) {
  IFile file;
  file.allowNoEOL();
  if (!file.FileExist(path)) error(path + ": no such file; give the bias.grid that optbias wrote");
  file.open(path);
  try {
    optbias::GridFile grid(path, settings_.system.cvs, [](const std::string& text, double& value) {
      return Tools::convertNoexcept(text, value);
    });
    for (std::string text; file.getline(text);) grid.add(text);
    offline_.reset(new optbias::Table(grid.table()));
  } catch (const std::runtime_error& fault) {
    error(fault.what());
  }
  log.printf("  offline, with the bias in %s\n", path.c_str());
}

void OptimalBias::prepareWalker(const std::string& input) {
  stateFile_ = FileBase::appendSuffix(stateFile_, plumed.getSuffix());
  log.printf("  server from %s, a sample every %d steps, state in %s\n", settings_.connection.c_str(), pace_, stateFile_.c_str());
  log.printf("  KbT %f\n", settings_.system.kt);
  alone_ = comm.Get_size() == 1;
  std::string fault;
  if (comm.Get_rank() == 0) {
    char host[256] = {}, folder[4096] = {};
    gethostname(host, sizeof host - 1);
    const std::string here = getcwd(folder, sizeof folder) != nullptr ? folder : "";
    settings_.name = std::string(host) + ":" + here + plumed.getSuffix();
    settings_.input = input[0] == '/' ? input : here + "/" + input;
    const std::string bytes = optbias::contents(stateFile_);
    try {
      if (!bytes.empty() && !optbias::Checkpoint::recognises(bytes)) throw std::runtime_error("it is not a walker's state");
      if (!bytes.empty() && getRestart()) restored_ = optbias::Checkpoint::read(bytes, settings_.system.encoded(), cvs_);
    } catch (const std::runtime_error& cause) {
      fault = stateFile_ + " cannot be used: " + cause.what() + "; move it away, or name another file with STATE";
    }
    if (bytes.empty() && getRestart()) say(stateFile_ + " is missing, so this restart counts as a new walker");
  }
  share(fault);
  if (!fault.empty()) error(fault);
  int phase = restored_.phase;
  if (comm.Get_size() > 1) comm.Bcast(phase, 0);
  walker_.resume(shared(std::move(restored_.plan)), static_cast<optbias::Phase>(phase));
}

// Only the first step tells whether a restart goes on counting steps, or starts a new trajectory.
void OptimalBias::startClient() {
  if (restored_.walker == 0 || getStep() == 0) {
    if (!restored_.backlog.samples.empty()) {
      say("the engine counts from step 0 again, so " + std::to_string(restored_.backlog.samples.size()) + " unsent samples are dropped");
    }
    restored_.walker = optbias::randomId();
    restored_.backlog = optbias::Backlog();
  }
  reportedDrops_ = restored_.backlog.dropped;
  settings_.timestep = getTimeStep();
  client_.reset(new optbias::Client(settings_, std::move(restored_)));
  save();
  // The one wait, before the first step, lets a refusal stop the job at once.
  client_->awaitAnswer(1);
}

void OptimalBias::readPoint(double* point) const {
  for (unsigned d = 0; d < cvs_; d++) point[d] = getArgument(d);
}

void OptimalBias::calculate() {
  double point[optbias::MOST_CVS], gradient[optbias::MOST_CVS];
  readPoint(point);
  setBias(offline_ ? offline_->evaluate(point, gradient) : walker_.evaluate(point, gradient));
  for (unsigned d = 0; d < cvs_; d++) setOutputForce(d, -gradient[d]);
  phase_->set(offline_ ? optbias::OFFLINE : walker_.phase());
  target_->set(walker_.plan() ? walker_.plan()->inTarget(point) : -1);
  exchanged_ = exchanged_ || getExchangeStep();
}

void OptimalBias::update() {
  if (offline_) return;
  double point[optbias::MOST_CVS] = {}, gradient[optbias::MOST_CVS];
  readPoint(point);
  if (!started_) {
    // A restart repeats its first step, so that one is no sample.
    started_ = true;
    if (comm.Get_rank() == 0) startClient();
    synchronise();
    return;
  }
  const bool arrived = walker_.arrives(point, getTime());
  const bool due = getStep() % pace_ == 0;
  if (client_ && (arrived || due)) {
    const unsigned flags = (arrived ? optbias::Sample::ARRIVED : 0) | (exchanged_ ? optbias::Sample::BROKEN : 0);
    client_->add(walker_.sample(getStep(), point, walker_.evaluate(point, gradient), flags));
    exchanged_ = false;
  }
  if (arrived) walker_.turn();
  if (due) synchronise();
  // Some engines never lower the checkpoint flag, and some never raise it.
  if (client_ && (due || getCPT())) {
    const Clock::duration age = Clock::now() - saved_;
    if (age > std::chrono::minutes(5) || (getCPT() && (!checkpointing_ || age > std::chrono::seconds(10)))) save();
  }
  checkpointing_ = getCPT();
}

// All ranks call this on the same step, and take the first rank's news.
void OptimalBias::synchronise() {
  optbias::Client::News news;
  if (client_) {
    news = client_->news();
    for (const std::string& notice : news.notices) say(notice);
    if (news.renamed) save();
    const std::int64_t dropped = client_->dropped();
    if (dropped > 2 * reportedDrops_) {
      say("the buffer is full; " + std::to_string(dropped) + " samples dropped so far");
      reportedDrops_ = dropped;
    }
  }
  int changed = news.plan || !news.refusal.empty() || !unsaid_.empty();
  if (comm.Get_size() > 1) comm.Bcast(changed, 0);
  if (!changed) return;
  share(news.refusal);
  if (!news.refusal.empty()) error(news.refusal);
  if (const optbias::SharedPlan plan = shared(news.plan)) {
    const bool turns = !walker_.plan() || walker_.plan()->drives() != plan->drives();
    walker_.adopt(plan);
    if (client_ && turns) {
      say(plan->drives() ? "driving" : "exploring");
      save();
    }
  }
  share(unsaid_);
  speak();
}

// The first rank's plan.
optbias::SharedPlan OptimalBias::shared(optbias::SharedPlan plan) {
  if (comm.Get_size() == 1) return plan;
  std::string message = plan ? plan->message() : "";
  share(message);
  return plan || message.empty() ? plan : std::make_shared<const optbias::Plan>(message, cvs_);
}

void OptimalBias::share(std::string& text) {
  if (comm.Get_size() == 1) return;
  int size = static_cast<int>(text.size());
  comm.Bcast(size, 0);
  text.resize(size);
  if (size > 0) comm.Bcast(&text[0], size, 0);
}

// The log has barriers, so the first rank's lines wait until all ranks can write them.
void OptimalBias::say(const std::string& text) {
  unsaid_ += "OPTIMAL_BIAS " + getLabel() + ", step " + std::to_string(getStep()) + ": " + text + "\n";
}

void OptimalBias::speak() {
  log.printf("%s", unsaid_.c_str());
  log.flush();
  unsaid_.clear();
}

void OptimalBias::save() {
  saved_ = Clock::now();
  optbias::Checkpoint checkpoint = client_->checkpoint();
  checkpoint.plan = walker_.plan();
  checkpoint.phase = walker_.phase();
  if (!checkpoint.write(stateFile_, settings_.system.encoded(), cvs_)) {
    say(stateFile_ + " cannot be written, so a restart would count as a new walker");
  }
}

OptimalBias::~OptimalBias() {
  if (!client_) return;
  try {
    client_->drain(3);
    const optbias::Client::News news = client_->news();
    for (const std::string& notice : news.notices) say(notice);
    if (!news.refusal.empty()) say(news.refusal);
    const optbias::Backlog left = client_->checkpoint().backlog;
    say(std::to_string(left.dropped) + " samples dropped, " + std::to_string(left.samples.size()) + " unsent and kept in " + stateFile_);
    save();
    if (alone_) speak();
    std::fputs(unsaid_.c_str(), stderr);
  } catch (const std::exception& fault) {
    std::fprintf(stderr, "OPTIMAL_BIAS: %s\n", fault.what());
  }
}

}  // namespace bias
}  // namespace PLMD
