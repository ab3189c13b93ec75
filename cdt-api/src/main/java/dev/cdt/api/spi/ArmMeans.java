package dev.cdt.api.spi;

/** The mean outcome had everyone been treated and had no one been, with the sampling covariance. Immutable. */
public final class ArmMeans {
    private final double treated;
    private final double control;
    private final double treatedVariance;
    private final double controlVariance;
    private final double covariance;

    private ArmMeans(
            double treated, double control, double treatedVariance, double controlVariance, double covariance) {
        this.treated = treated;
        this.control = control;
        this.treatedVariance = treatedVariance;
        this.controlVariance = controlVariance;
        this.covariance = covariance;
    }

    public static ArmMeans of(
            double treated, double control, double treatedVariance, double controlVariance, double covariance) {
        return new ArmMeans(treated, control, treatedVariance, controlVariance, covariance);
    }

    public double treated() {
        return treated;
    }

    public double control() {
        return control;
    }

    public double treatedVariance() {
        return treatedVariance;
    }

    public double controlVariance() {
        return controlVariance;
    }

    public double covariance() {
        return covariance;
    }
}
