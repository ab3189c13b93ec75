package dev.cdt.engine.result;

import dev.cdt.engine.document.PolicyFormat;
import java.util.List;
import java.util.Optional;

/** How well the tree, and the teacher behind it, rank the held-out rows by their benefit net of cost. */
public final class Targeting {
    /** The mean benefit in the share of people who rank highest, less that in everyone. */
    public static final class Curve {
        private final PolicyFormat.Ranking fields;

        private Curve(PolicyFormat.Ranking fields) {
            this.fields = fields;
        }

        /** The curve's mean over the shares. */
        public Effect autoc() {
            return new Effect(fields.autoc());
        }

        /** The mean of the curve times the share. */
        public Effect qini() {
            return new Effect(fields.qini());
        }

        /** Increasing, up to 1. */
        public List<Double> shares() {
            return fields.points().stream().map(PolicyFormat.Point::share).toList();
        }

        /** The curve at each of {@link #shares()}. */
        public List<Effect> points() {
            return fields.points().stream()
                    .map(point -> new Effect(point.height()))
                    .toList();
        }
    }

    private final PolicyFormat.Targeting fields;

    Targeting(PolicyFormat.Targeting fields) {
        this.fields = fields;
    }

    /** Ranks a row by its subgroup's mean in the training rows. */
    public Curve tree() {
        return new Curve(fields.tree());
    }

    /** Empty if the teacher could not predict the held-out rows. */
    public Optional<Curve> teacher() {
        return fields.teacher().map(Curve::new);
    }

    /** The teacher's less the tree's: what the simple rules give up. */
    public Optional<Curve> difference() {
        return fields.difference().map(Curve::new);
    }
}
