package dev.cdt.engine.design;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.InputException;
import dev.cdt.api.wording.Words;
import org.junit.jupiter.api.Test;

class CapacityTest {
    private static final long MEMORY = Runtime.getRuntime().maxMemory();

    @Test
    void rowsWhoseCopiesCannotFitAreRefusedWithTheLimit() {
        long most = Capacity.rows(20, true);

        assertThat(most * 20 * Double.BYTES).isBetween(MEMORY / 10, MEMORY / 4);
        assertThatCode(() -> Capacity.require(most, 20, true)).doesNotThrowAnyException();
        assertThatThrownBy(() -> Capacity.require(most + 1, 20, true))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("at most " + Words.count(most, "such row"), "-Xmx", "Spark");
    }

    @Test
    void soIsALassoOfTooManyCategories() {
        assertThatThrownBy(() -> Capacity.requireForLasso(1_000_000, (int) (MEMORY / 8_000_000)))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("1,000,000 rows", "holds at most", "group the categories");
    }
}
