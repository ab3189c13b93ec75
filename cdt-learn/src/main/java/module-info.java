import org.jspecify.annotations.NullMarked;

/** Kernels that several plugins share. A third party may use them too, by shipping this jar with its plugin. */
@NullMarked
module dev.cdt.learn {
    requires transitive dev.cdt.api;
    requires static org.jspecify;

    exports dev.cdt.learn.bart;
    exports dev.cdt.learn.curves to
            dev.cdt.engine;
    exports dev.cdt.learn.encoding;
    exports dev.cdt.learn.forest;
    exports dev.cdt.learn.linear;
    exports dev.cdt.learn.plugin;
    exports dev.cdt.learn.rank;
    exports dev.cdt.learn.rows;
    exports dev.cdt.learn.rules to
            dev.cdt.engine,
            dev.cdt.sim;
    exports dev.cdt.learn.tree;
}
