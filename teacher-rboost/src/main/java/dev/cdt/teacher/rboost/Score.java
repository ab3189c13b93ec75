package dev.cdt.teacher.rboost;

/** How a setting did in cross-validation, at its best number of rounds. */
final class Score {
    final Setting setting;
    final int rounds;
    final double loss;

    /** Each row's prediction by the fold that left it out, in the target's unit. */
    final double[] outOfFold;

    Score(Setting setting, int rounds, double loss, double[] outOfFold) {
        this.setting = setting;
        this.rounds = rounds;
        this.loss = loss;
        this.outOfFold = outOfFold;
    }

    String describe() {
        return rounds + " rounds at " + setting.describe();
    }
}
