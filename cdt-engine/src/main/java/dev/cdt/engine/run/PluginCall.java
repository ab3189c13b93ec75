package dev.cdt.engine.run;

import dev.cdt.api.InputException;
import dev.cdt.api.Seed;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Capability;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.PluginException;
import dev.cdt.learn.encoding.Encoding;
import java.util.Locale;
import java.util.concurrent.CancellationException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The engine's side of a plugin's contract: its context, its covariates, and blame for its faults.
 *
 * @param name its kind and id, to start a sentence with
 * @param shared what all its contexts have in common
 */
public record PluginCall<P extends Plugin>(P plugin, String name, Context shared) {

    public boolean can(Capability capability) {
        return plugin.capabilities().contains(capability);
    }

    /** Refuses where a capability is needed, is lacking, and has no sound fallback. */
    public void require(Capability capability, boolean needed, String flag) {
        if (needed && !can(capability)) {
            throw new InputException(name + " cannot take " + capability.name().toLowerCase(Locale.ROOT)
                    + ". Choose another, or drop " + flag + ".");
        }
    }

    public Context.Builder context(Seed seed) {
        return shared.toBuilder().seed(seed);
    }

    /** For further fits of a plugin that has already had its say. */
    public PluginCall<P> quiet() {
        return new PluginCall<>(
                plugin,
                name,
                shared.toBuilder()
                        .onWarning(message -> {})
                        .onNote((note, value) -> {})
                        .build());
    }

    /** The encoding that makes up for what the plugin cannot take. */
    public Encoding encoding(Table covariates) {
        Encoding encoding = Encoding.lacking(plugin.capabilities(), covariates);
        for (String column : encoding.pooledColumns()) {
            shared.warn("It cannot take categories, so it told apart only the 50 most frequent in "
                    + Words.quoted(column) + ". Group that column's categories to have a say in this.");
        }
        return encoding;
    }

    /** Runs the plugin's code, and names it if that fails. */
    public <T> T guard(Supplier<@Nullable T> work) {
        return guard(name, work);
    }

    static <T> T guard(String name, Supplier<@Nullable T> work) {
        T result;
        try {
            result = work.get();
        } catch (CancellationException | PluginException e) {
            throw e;
        } catch (InputException e) {
            throw new InputException(name + ": " + e.getMessage(), e);
        } catch (Exception | LinkageError | AssertionError | StackOverflowError e) {
            throw new PluginException(name + " failed: " + e + ". Choose another, or report this to its author.", e);
        }
        if (result == null) {
            throw fault(name, "returned null");
        }
        return result;
    }

    /** Runs the plugin's code, and checks that it gives a finite number for each row. */
    public double[] predictions(int rows, Supplier<double @Nullable []> work) {
        return predictions(name, rows, work);
    }

    /** As the other, for any code that a team supplies. */
    public static double[] predictions(String name, int rows, Supplier<double @Nullable []> work) {
        double[] values = guard(name, work);
        if (values.length != rows) {
            throw fault(
                    name, "returned " + Words.count(values.length, "prediction") + " for " + Words.count(rows, "row"));
        }
        for (double value : values) {
            if (!Double.isFinite(value)) {
                throw fault(name, "returned " + value + " as a prediction");
            }
        }
        return values.clone();
    }

    public PluginException fault(String what) {
        return fault(name, what);
    }

    private static PluginException fault(String name, String what) {
        return new PluginException(name + " " + what + ". Choose another, or report this to its author.");
    }
}
