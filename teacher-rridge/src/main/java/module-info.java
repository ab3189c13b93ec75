import dev.cdt.api.spi.Teacher;
import dev.cdt.teacher.rridge.RidgeTeacher;
import org.jspecify.annotations.NullMarked;

/** The R-learner on ridge regression. */
@NullMarked
module dev.cdt.teacher.rridge {
    requires dev.cdt.api;
    requires dev.cdt.learn;
    requires static org.jspecify;

    provides Teacher with
            RidgeTeacher;
}
