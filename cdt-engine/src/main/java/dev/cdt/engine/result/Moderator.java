package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.List;
import java.util.Optional;

/** The evidence that the effect varies with one covariate, or with what that covariate goes with. */
public final class Moderator {
    private final Format.Moderator fields;

    Moderator(Format.Moderator fields) {
        this.fields = fields;
    }

    public String feature() {
        return fields.feature();
    }

    /** It allows for every covariate and every shape that was tried. */
    public double p() {
        return fields.p();
    }

    /** The effect across the covariate's range, or in its categories. Only the first 50 covariates have these. */
    public List<Band> groups() {
        return fields.groups().stream().map(Band::new).toList();
    }

    /** Among several arms, the one in which it is strongest, and whose effects its groups have. */
    public Optional<String> arm() {
        return fields.arm();
    }
}
