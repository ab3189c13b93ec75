import org.jspecify.annotations.NullMarked;

/** The R-learner on XGBoost, and XGBoost as a regressor. */
@NullMarked
module dev.cdt.teacher.rboost {
    requires commons.logging;
    requires dev.cdt.api;
    requires java.logging;
    requires ml.dmlc.xgboost4j;
    requires static org.jspecify;

    provides dev.cdt.api.spi.Regressor with
            dev.cdt.teacher.rboost.XgboostRegressor;
    provides dev.cdt.api.spi.Teacher with
            dev.cdt.teacher.rboost.RboostTeacher;
}
