import org.jspecify.annotations.NullMarked;

/** The honest causal forest as a teacher, and the honest regression forest as a regressor. */
@NullMarked
module dev.cdt.teacher.grf {
    requires dev.cdt.learn;
    requires static org.jspecify;

    provides dev.cdt.api.spi.Teacher with
            dev.cdt.teacher.grf.CausalForestTeacher;
    provides dev.cdt.api.spi.Regressor with
            dev.cdt.teacher.grf.ForestRegressor;
}
