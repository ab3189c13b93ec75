import dev.cdt.api.spi.Regressor;
import dev.cdt.api.spi.Teacher;
import dev.cdt.teacher.meta.DrLearner;
import dev.cdt.teacher.meta.SLearner;
import dev.cdt.teacher.meta.SmileBoost;
import dev.cdt.teacher.meta.SmileForest;
import dev.cdt.teacher.meta.TLearner;
import dev.cdt.teacher.meta.XLearner;
import org.jspecify.annotations.NullMarked;

/** S-, T-, X- and DR-learners over any regressor, and regressors on Smile's trees. */
@NullMarked
module dev.cdt.teacher.meta {
    requires dev.cdt.api;
    requires dev.cdt.learn;
    // Smile's jars are automatic modules, which cannot say that they need these two.
    requires java.sql;
    requires org.slf4j;
    requires smile.base;
    requires smile.core;
    requires static org.jspecify;

    provides Teacher with
            SLearner,
            TLearner,
            XLearner,
            DrLearner;
    provides Regressor with
            SmileForest,
            SmileBoost;
}
