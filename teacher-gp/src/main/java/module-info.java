import dev.cdt.api.spi.Teacher;
import dev.cdt.teacher.gp.GaussianProcessTeacher;
import org.jspecify.annotations.NullMarked;

/** A Gaussian-process teacher. */
@NullMarked
module dev.cdt.teacher.gp {
    requires dev.cdt.api;
    requires dev.cdt.learn;
    requires static org.jspecify;

    provides Teacher with
            GaussianProcessTeacher;
}
