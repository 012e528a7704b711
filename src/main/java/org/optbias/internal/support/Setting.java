package org.optbias.internal.support;

/**
 * A setting that a message may name as a remedy. Its text is in the {@link Terms} of whoever asked
 * for the work, so it belongs in messages and never in a constant.
 */
public enum Setting {
  BASIS("basis"),
  BASIS_SIZE("basisSize"),
  BIAS("bias"),
  BINS("bins"),
  COLOR_RANGE("colorRange"),
  COLUMNS("columns"),
  COST("cost"),
  CV("cvs"),
  DEGREES("degrees"),
  DIFFUSION("diffusion"),
  ENERGY("atTemperature"),
  ENERGY_UNIT("energyUnit"),
  EQUILIBRATE("equilibrate"),
  FORCE("overwrite"),
  FRAMES("frames"),
  FRAME_INTERVAL("frameInterval"),
  FROM("from"),
  FROM_HILLS("reweightFromHills"),
  INDEX("index"),
  KEEP_BIAS("keepBiases"),
  KT("kt"),
  LABEL("label"),
  LADDER("ladder"),
  LAG("lag"),
  LISTEN("listen"),
  LOG_WEIGHT("logWeight"),
  MAX_STEPS("maxSteps"),
  MAX_TIME("maxTime"),
  MDP("mdp"),
  METADYNAMICS("metadynamics"),
  NO_PLUMED("plumed"),
  OUTPUT("write"),
  PAIR("between"),
  PASSAGES("passages"),
  PASSAGE_TIME("passageTime"),
  PASSAGE_TIMES("passageTimes"),
  PERIOD("period"),
  PORT("port"),
  POTENTIAL("ofPotential"),
  PROJECTIONS("projections"),
  QUICK("quick"),
  RANGE("range"),
  RANK_CVS("rankCvs"),
  REMOVE_BIAS("removeBiases"),
  RESIDUE("residue"),
  REST("rest"),
  SERIES("series"),
  SERVER_FORCE("force"),
  SERVER_OUTPUT("server"),
  SERVER_RUN("server"),
  SIGMA("sigma"),
  SIGMAS("scan"),
  SKIP("skip"),
  SPEEDUP("speedup"),
  START("start"),
  START_REGION("startRegion"),
  STRIDE("stride"),
  STRUCTURE("structure"),
  SUMMED_HILLS("fromHills"),
  TARGET("toward"),
  TEMPERATURE("temperature"),
  TIMESTEP("timestep"),
  TIME_STEP("timeStep"),
  TIME_UNIT("timeUnit"),
  TOPOLOGY("topology"),
  TO_TEMPERATURE("atTemperature"),
  TRAJECTORIES("trajectories"),
  TRAJECTORY("trajectoryFiles"),
  UNBIASED("unbiased"),
  WEIGHTS("fromWeights"),
  WRITE_LONG("writeLong");

  private final String method;

  Setting(String method) {
    this.method = method;
  }

  /** The name of the public method that sets it. */
  public String method() {
    return method;
  }

  /** The setting with a value. */
  public String with(Object value) {
    return Terms.current().name(this, value.toString());
  }

  @Override
  public String toString() {
    return with("");
  }
}
