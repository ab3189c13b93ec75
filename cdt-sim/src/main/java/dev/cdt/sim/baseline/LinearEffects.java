package dev.cdt.sim.baseline;

import dev.cdt.api.spi.Model;
import java.util.Set;

/** What an interacted regression found: the covariates that it takes for moderators, and each row's effect. */
public record LinearEffects(Set<String> features, Model model) {}
