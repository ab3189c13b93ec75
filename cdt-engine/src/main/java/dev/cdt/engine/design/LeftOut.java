package dev.cdt.engine.design;

import dev.cdt.api.wording.Words;
import dev.cdt.engine.run.Roles;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

/** How many rows were left out, and why. */
public record LeftOut(
        long missingTreatment,
        long otherArms,
        long missingTreatedOutcome,
        long missingControlOutcome,
        long zeroWeight,
        long oneArmStrata)
        implements Serializable {
    public long missingOutcome() {
        return missingTreatedOutcome + missingControlOutcome;
    }

    long total() {
        return missingTreatment + otherArms + missingOutcome() + zeroWeight + oneArmStrata;
    }

    LeftOut plus(LeftOut more) {
        return new LeftOut(
                missingTreatment + more.missingTreatment,
                otherArms + more.otherArms,
                missingTreatedOutcome + more.missingTreatedOutcome,
                missingControlOutcome + more.missingControlOutcome,
                zeroWeight + more.zeroWeight,
                oneArmStrata + more.oneArmStrata);
    }

    /** Rows of other arms get no warning: the user asked for that. */
    List<String> warnings(Roles roles) {
        List<String> warnings = new ArrayList<>();
        if (missingTreatment > 0) {
            warnings.add("Left out " + Words.count(missingTreatment, "row") + " with no treatment in column "
                    + Words.quoted(roles.treatment()) + ".");
        }
        if (missingOutcome() > 0) {
            warnings.add("Left out " + Words.count(missingOutcome(), "row") + " with no outcome in column "
                    + Words.quoted(roles.outcome())
                    + (roles.event() == null ? "" : " or " + Words.quoted(roles.event()))
                    + ". If the treatment affects whose outcome is missing, the"
                    + " estimates are biased.");
        }
        if (zeroWeight > 0) {
            warnings.add("Left out " + Words.count(zeroWeight, "row") + " of weight 0.");
        }
        if (oneArmStrata > 0) {
            warnings.add("Left out " + Words.count(oneArmStrata, "row") + " whose stratum of "
                    + Words.quotedList(roles.strata()) + " lacks an arm. To keep them, join such strata to others.");
        }
        return warnings;
    }
}
