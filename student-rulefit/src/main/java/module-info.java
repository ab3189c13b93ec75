import dev.cdt.api.spi.Student;
import dev.cdt.student.rulefit.RuleFitStudent;
import org.jspecify.annotations.NullMarked;

/** RuleFit: overlapping rules from boosted trees, chosen by the lasso. */
@NullMarked
module dev.cdt.student.rulefit {
    requires dev.cdt.api;
    requires dev.cdt.learn;
    requires static org.jspecify;

    provides Student with
            RuleFitStudent;
}
