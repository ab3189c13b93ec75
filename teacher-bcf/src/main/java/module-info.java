import org.jspecify.annotations.NullMarked;

/** The Bayesian causal forest teacher, and its sampler as a regressor. */
@NullMarked
module dev.cdt.teacher.bcf {
    requires dev.cdt.api;
    requires dev.cdt.learn;
    requires static org.jspecify;

    provides dev.cdt.api.spi.Teacher with
            dev.cdt.teacher.bcf.BcfTeacher;
    provides dev.cdt.api.spi.Regressor with
            dev.cdt.teacher.bcf.BartRegressor;
}
