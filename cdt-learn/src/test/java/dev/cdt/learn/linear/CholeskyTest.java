package dev.cdt.learn.linear;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.cdt.api.Workers;
import org.junit.jupiter.api.Test;

class CholeskyTest {
    @Test
    void itSolvesASystemThatWasSolvedByHand() {
        // The matrix is {{4, 2, 0}, {2, 5, 3}, {0, 3, 6}}, whose determinant is 60.
        Cholesky factor = Cholesky.of(new double[][] {{3}, {2, 4}, {0, 3, 5}}, 1, Workers.of(1));
        double[] product = {0, 1, 12};

        assertThat(factor.solve(product)).containsExactly(new double[] {1, -2, 3}, within(1e-12));
        assertThat(factor.inverseForm(product)).isCloseTo(34, within(1e-12));
        assertThat(factor.logDeterminant()).isCloseTo(Math.log(60), within(1e-12));
    }
}
