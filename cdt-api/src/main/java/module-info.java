import org.jspecify.annotations.NullMarked;

/** Everything a plugin sees: immutable data, rules, options and the SPIs. */
@NullMarked
module dev.cdt.api {
    requires static org.jspecify;

    exports dev.cdt.api;
    exports dev.cdt.api.data;
    exports dev.cdt.api.mergeable;
    exports dev.cdt.api.rule;
    exports dev.cdt.api.spi;
    exports dev.cdt.api.sums;
    exports dev.cdt.api.wording to
            dev.cdt.io,
            dev.cdt.cli,
            dev.cdt.engine,
            dev.cdt.sim,
            dev.cdt.spark;
}
