import org.jspecify.annotations.NullMarked;

/** Kernels that several plugins share. A third party may use them too, by shipping this jar with its plugin. */
@NullMarked
module dev.cdt.learn {
    requires transitive dev.cdt.api;
    requires static org.jspecify;

    exports dev.cdt.learn.curves to
            dev.cdt.engine;
    exports dev.cdt.learn.encoding;
    exports dev.cdt.learn.forest;
    exports dev.cdt.learn.linear;
    exports dev.cdt.learn.plugin to
            dev.cdt.engine,
            dev.cdt.estimator.standard,
            dev.cdt.sim,
            dev.cdt.student.cart,
            dev.cdt.student.optimal,
            dev.cdt.student.rulefit,
            dev.cdt.teacher.bcf,
            dev.cdt.teacher.gp,
            dev.cdt.teacher.grf,
            dev.cdt.teacher.meta,
            dev.cdt.teacher.rspline;
    exports dev.cdt.learn.rank to
            dev.cdt.engine,
            dev.cdt.sim,
            dev.cdt.student.optimal;
    exports dev.cdt.learn.rows to
            dev.cdt.engine,
            dev.cdt.estimator.standard,
            dev.cdt.sim,
            dev.cdt.student.optimal,
            dev.cdt.student.rulefit,
            dev.cdt.teacher.bcf,
            dev.cdt.teacher.gp,
            dev.cdt.teacher.grf,
            dev.cdt.teacher.meta;
    exports dev.cdt.learn.rules to
            dev.cdt.engine;
    exports dev.cdt.learn.tree;
}
