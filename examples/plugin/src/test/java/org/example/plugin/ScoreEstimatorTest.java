package org.example.plugin;

import dev.cdt.testkit.EstimatorContract;

class ScoreEstimatorTest extends EstimatorContract {
    @Override
    protected String id() {
        return "score";
    }
}
