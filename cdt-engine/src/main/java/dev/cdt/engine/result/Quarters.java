package dev.cdt.engine.result;

import dev.cdt.engine.document.Format;
import java.util.List;
import java.util.Optional;

/** The effect in each quarter of a score that was made without the row's own outcome. It is exploratory, as a {@link Band} is. */
public final class Quarters {
    private final List<Format.Group> quarters;
    private final List<Format.Trait> traits;

    /**
     * A covariate in which the lowest and the highest quarter differ.
     *
     * @param category if present, the two figures are its shares; else they are means, in the covariate's own numbers
     */
    public record Trait(String feature, Optional<String> category, double lowest, double highest) {}

    private Quarters(List<Format.Group> quarters, List<Format.Trait> traits) {
        this.quarters = quarters;
        this.traits = traits;
    }

    static Optional<Quarters> ofRisk(Optional<Format.Bands> bands) {
        return bands.filter(own -> !own.risk().isEmpty()).map(own -> new Quarters(own.risk(), own.riskTraits()));
    }

    static Optional<Quarters> ofTeacher(Optional<Format.Bands> bands) {
        return bands.filter(own -> !own.teacher().isEmpty())
                .map(own -> new Quarters(own.teacher(), own.teacherTraits()));
    }

    /** The lowest first. */
    public List<Band> bands() {
        return quarters.stream().map(Band::new).toList();
    }

    /** Up to five, the most telling first. They describe who is in a quarter, and need not be what changes the effect. */
    public List<Trait> traits() {
        return traits.stream()
                .map(own -> new Trait(own.feature(), own.category(), own.lowest(), own.highest()))
                .toList();
    }
}
