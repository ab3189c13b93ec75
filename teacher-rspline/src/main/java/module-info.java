import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Teacher;
import dev.cdt.teacher.rspline.LassoRegressor;
import dev.cdt.teacher.rspline.RLassoTeacher;
import dev.cdt.teacher.rspline.RSplineTeacher;
import org.jspecify.annotations.NullMarked;

/** The R-learner on the lasso, with or without splines, and the lasso as a regressor. */
@NullMarked
module dev.cdt.teacher.rspline {
    requires dev.cdt.api;
    requires dev.cdt.learn;
    requires static org.jspecify;

    provides Teacher with
            RSplineTeacher,
            RLassoTeacher;
    provides Regressor with
            LassoRegressor;
}
