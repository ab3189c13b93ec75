package dev.cdt.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cdt.api.spi.Resources;
import java.io.Closeable;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import org.junit.jupiter.api.Test;

class ResourcesTest {
    @Test
    void eachIsOpenedOnceAndClosedOnceThoughAnotherFailsToClose() {
        List<String> closed = new ArrayList<>();
        Resources resources = new Resources();
        Closeable first = () -> closed.add("first");
        resources.get(Closeable.class, () -> first);
        assertThat(resources.get(Closeable.class, () -> () -> closed.add("again")))
                .isSameAs(first);
        resources.get(AutoCloseable.class, () -> () -> {
            closed.add("second");
            throw new IllegalStateException("This failure is part of a test.");
        });
        resources.close();
        resources.close();
        assertThat(closed).containsExactly("second", "first");
        assertThatThrownBy(() -> resources.get(Closeable.class, () -> first)).isInstanceOf(CancellationException.class);
    }
}
