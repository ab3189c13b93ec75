package dev.cdt.engine.pipeline;

import com.google.inject.AbstractModule;
import dev.cdt.engine.run.Run;
import dev.cdt.engine.split.RandomSplitter;
import dev.cdt.engine.stability.MostDepthsSelector;
import dev.cdt.engine.stage.Selector;
import dev.cdt.engine.stage.Splitter;
import dev.cdt.engine.teaching.Auditions;
import dev.cdt.engine.teaching.LocalAuditions;

/** The default wiring of one run. The other stages are concrete classes, which Guice builds by their constructors. */
public final class EngineModule extends AbstractModule {
    private final Run run;

    public EngineModule(Run run) {
        this.run = run;
    }

    @Override
    protected void configure() {
        bind(Run.class).toInstance(run);
        bind(Splitter.class).to(RandomSplitter.class);
        bind(Auditions.class).to(LocalAuditions.class);
        bind(Selector.class).to(MostDepthsSelector.class);
    }
}
