import org.jspecify.annotations.NullMarked;

/** Everything a plugin sees: immutable data, rules, options and the SPIs. */
@NullMarked
module dev.cdt.api {
    requires static org.jspecify;

    exports dev.cdt.api;
    exports dev.cdt.api.data;
    exports dev.cdt.api.rule;
    exports dev.cdt.api.spi;
}
