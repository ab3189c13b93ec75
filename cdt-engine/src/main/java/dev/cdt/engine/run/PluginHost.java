package dev.cdt.engine.run;

import com.google.inject.Inject;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.spi.Context;
import dev.cdt.api.spi.Option;
import dev.cdt.api.spi.Plugin;
import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Resources;
import dev.cdt.api.wording.Copies;
import dev.cdt.api.wording.Words;
import dev.cdt.engine.plugin.Plugins;

/** Calls plugins with the user's options, and passes on what they have to say. */
public record PluginHost(Settings settings, Plugins plugins, Workers workers, Journal journal, Resources resources) {

    @Inject
    public PluginHost {}

    /** Looks a plugin up, refuses if it cannot run here, and records its version and options. */
    public <P extends Plugin> PluginCall<P> call(Class<P> kind, String id) {
        P plugin = plugins.get(kind, id);
        String name = kind.getSimpleName() + " " + Words.quoted(id);
        PluginCall<P> call = new PluginCall<>(plugin, name, context(id, name));
        call.guard(plugin::whyUnavailable).ifPresent(reason -> {
            throw new InputException(name + " cannot run here. " + reason);
        });
        journal.recordVersion(id, plugins.version(id));
        for (Option<?> option : plugin.options()) {
            journal.recordOption(
                    id + "." + option.name(), call.shared().get(option).toString());
        }
        String original = Copies.original(id);
        if (!original.equals(id)) {
            settings.optionsOf(original)
                    .forEach((option, value) -> journal.recordOption(original + "." + option, value));
        }
        return call;
    }

    /**
     * A context without a seed or predictions.
     *
     * @param owner the plugin or group whose options and notes it has
     * @param name what its warnings start with
     */
    public Context context(String owner, String name) {
        return Context.builder()
                .options(settings.optionsOf(owner))
                .recipe(settings.recipe())
                .workers(workers)
                .resources(resources)
                .onWarning(message -> journal.warnInParallel(name + ": " + message))
                .onNote((note, value) -> journal.note(owner + "." + note, value))
                .regressors((id, sample, seed) -> EncodedModel.regress(call(Regressor.class, id), sample, seed))
                .build();
    }
}
