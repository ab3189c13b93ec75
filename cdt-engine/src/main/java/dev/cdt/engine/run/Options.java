package dev.cdt.engine.run;

import com.google.inject.Inject;

/** Reads the engine's own options, and records each one that is read as in force. */
public record Options(Settings settings, Journal journal) {

    @Inject
    public Options {}

    public <T> T get(EngineOptions.Key<T> key) {
        String name = key.group() + "." + key.option().name();
        String given = settings.options().get(name);
        T value = given == null ? key.option().defaultValue() : key.option().parse(given);
        journal.recordOption(name, value.toString());
        return value;
    }
}
