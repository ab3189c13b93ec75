package dev.cdt.spark.jobs;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import org.junit.jupiter.api.Test;

class SparkVersionTest {
    @Test
    void anOldSparkIsNamedWithTheRemedy() {
        assertThatThrownBy(() -> SparkVersion.require("3.5.1-amzn-0"))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("Spark 3.5.1", "4.0 or later", "cdt fit");
        assertThatCode(() -> SparkVersion.require("4.0.2")).doesNotThrowAnyException();
        assertThatCode(() -> SparkVersion.require("10.1.0")).doesNotThrowAnyException();
    }
}
