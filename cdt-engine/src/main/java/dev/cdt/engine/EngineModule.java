package dev.cdt.engine;

import com.google.common.collect.ImmutableMap;
import com.google.inject.AbstractModule;
import com.google.inject.Binding;
import com.google.inject.Guice;
import com.google.inject.Injector;
import com.google.inject.Key;
import com.google.inject.Module;
import com.google.inject.Provider;
import com.google.inject.TypeLiteral;
import com.google.inject.binder.LinkedBindingBuilder;
import com.google.inject.name.Named;
import com.google.inject.name.Names;
import com.google.inject.spi.LinkedKeyBinding;
import com.google.inject.util.Modules;
import dev.cdt.api.InputException;
import dev.cdt.api.Workers;
import dev.cdt.api.data.Study;
import dev.cdt.api.spi.Resources;
import dev.cdt.engine.design.RandomSplitter;
import dev.cdt.engine.discovery.Bootstrap;
import dev.cdt.engine.discovery.MostDepthsSelector;
import dev.cdt.engine.discovery.PaperRecipe;
import dev.cdt.engine.discovery.SearchCheck;
import dev.cdt.engine.discovery.ValidatedRecipe;
import dev.cdt.engine.discovery.WholeRecipe;
import dev.cdt.engine.inference.CommonEffect;
import dev.cdt.engine.plugin.Plugins;
import dev.cdt.engine.run.Combinations;
import dev.cdt.engine.run.Journal;
import dev.cdt.engine.run.Roles;
import dev.cdt.engine.run.Settings;
import dev.cdt.engine.scores.CandidateFits;
import dev.cdt.engine.scores.StackedModels;
import dev.cdt.engine.scores.Teachers;
import dev.cdt.engine.stage.CrossFitting;
import dev.cdt.engine.stage.HeterogeneityTest;
import dev.cdt.engine.stage.OutcomeModel;
import dev.cdt.engine.stage.ProgressListener;
import dev.cdt.engine.stage.PropensityModel;
import dev.cdt.engine.stage.Recipe;
import dev.cdt.engine.stage.Selector;
import dev.cdt.engine.stage.Splitter;
import dev.cdt.engine.stage.StabilityMeasure;
import dev.cdt.engine.stage.Validator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The default wiring of one run. The other stages are concrete classes, which Guice builds by their constructors. */
final class EngineModule extends AbstractModule {
    private static final Named DEFAULT = Names.named("default");
    private static final ImmutableMap<String, Class<? extends Recipe>> RECIPES =
            ImmutableMap.of("validated", ValidatedRecipe.class, "paper", PaperRecipe.class, "whole", WholeRecipe.class);
    private static final List<Class<?>> STAGES = List.of(
            Splitter.class,
            CrossFitting.class,
            OutcomeModel.class,
            PropensityModel.class,
            StabilityMeasure.class,
            Selector.class,
            Validator.class,
            HeterogeneityTest.class);

    private final Settings settings;
    private final Plugins plugins;
    private final Workers workers;
    private final ProgressListener listener;
    private final Journal journal = new Journal();

    EngineModule(Settings settings, Plugins plugins, Workers workers, ProgressListener listener) {
        this.settings = settings;
        this.plugins = plugins;
        this.workers = workers;
        this.listener = listener;
        settings.inputWarnings().forEach(journal::warn);
    }

    /** Wires the run, and records which stages were replaced. */
    Injector wire(Module overrides) {
        Injector injector = Guice.createInjector(Modules.override(this).with(overrides));
        for (Class<?> stage : STAGES) {
            if (!(injector.getBinding(stage) instanceof LinkedKeyBinding<?> link
                    && link.getLinkedKey().equals(Key.get(stage, DEFAULT)))) {
                journal.note(Journal.REPLACED, stage.getSimpleName());
            }
        }
        Class<?> builtIn = RECIPES.get(settings.recipe());
        if (builtIn != null
                && !builtIn.equals(injector.getInstance(Recipe.class).getClass())) {
            journal.note(Journal.REPLACED, Recipe.class.getSimpleName());
        }
        return injector;
    }

    /** The recipe that the user named, among those that are bound. */
    static Recipe recipe(Injector injector, String name) {
        Map<String, Binding<Recipe>> recipes = new LinkedHashMap<>();
        for (Binding<Recipe> binding : injector.findBindingsByType(TypeLiteral.get(Recipe.class))) {
            if (binding.getKey().getAnnotation() instanceof Named named) {
                recipes.put(named.value(), binding);
            }
        }
        if (!recipes.containsKey(name)) {
            throw InputException.unknown("recipe", name, recipes.keySet());
        }
        return recipes.get(name).getProvider().get();
    }

    @Override
    protected void configure() {
        bind(Settings.class).toInstance(settings);
        bind(Roles.class).toInstance(settings.roles());
        bind(Plugins.class).toInstance(plugins);
        bind(Workers.class).toInstance(workers);
        bind(ProgressListener.class).toProvider(() -> listener);
        bind(Journal.class).toInstance(journal);
        bind(Resources.class).toInstance(new Resources());
        bind(CandidateFits.class).to(Teachers.class);

        Provider<Injector> injector = getProvider(Injector.class);
        bind(Recipe.class).toProvider(() -> recipe(injector.get(), settings.recipe()));
        bind(Combinations.class)
                .toProvider(() -> Combinations.of(settings, injector.get().getInstance(Recipe.class)));
        RECIPES.forEach((name, type) ->
                bind(Recipe.class).annotatedWith(Names.named(name)).to(type));

        byDefault(Splitter.class).to(RandomSplitter.class);
        byDefault(CrossFitting.class).toInstance(Study::folds);
        byDefault(OutcomeModel.class).to(StackedModels.Outcome.class);
        byDefault(PropensityModel.class).to(StackedModels.Propensity.class);
        byDefault(StabilityMeasure.class).to(Bootstrap.class);
        byDefault(Selector.class).to(MostDepthsSelector.class);
        byDefault(Validator.class).to(SearchCheck.class);
        byDefault(HeterogeneityTest.class).to(CommonEffect.class);
    }

    /** A replacement can still ask for the default, to wrap it. */
    private <T> LinkedBindingBuilder<T> byDefault(Class<T> stage) {
        bind(stage).to(Key.get(stage, DEFAULT));
        return bind(stage).annotatedWith(DEFAULT);
    }
}
