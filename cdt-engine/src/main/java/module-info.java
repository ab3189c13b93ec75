import org.jspecify.annotations.NullMarked;

/** Runs an analysis: start from {@code Cdt.builder()}. */
@NullMarked
module dev.cdt.engine {
    requires transitive dev.cdt.api;
    requires static org.jspecify;

    exports dev.cdt.engine.result;
}
