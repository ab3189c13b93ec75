package dev.cdt.teacher.gp;

import dev.cdt.api.Workers;
import dev.cdt.learn.rows.Vectors;
import java.io.Serializable;
import java.util.Arrays;

/**
 * The process as a regression on finitely many terms: {@link Observations#linearTerms}, then the baseline's kernel at
 * each of its inducing points, then the effect's.
 */
record Basis(int columns, Kernel baseline, Kernel effect) implements Serializable {
    Kernel kernel(int part) {
        return part == 0 ? baseline : effect;
    }

    int size() {
        return firstKernelTerm(1) + effect.size();
    }

    int firstLinearTerm(int part) {
        return Observations.FIXED_TERMS + part * columns;
    }

    int firstKernelTerm(int part) {
        return firstLinearTerm(2) + part * baseline.size();
    }

    /** One array a term. */
    double[][] terms(Observations rows, Workers workers) {
        return Matrices.concat(rows.linearTerms(), kernelTerms(rows, rows.points(), workers));
    }

    double[][] kernelTerms(Observations rows, double[][] points, Workers workers) {
        return Matrices.concat(
                baseline.at(points, rows.factors(0), workers), effect.at(points, rows.factors(1), workers));
    }

    /** The effect at each point, given the coefficients of all the terms. */
    double[] effects(double[][] points, double[] coefficients, Workers workers) {
        double[] effects =
                Matrices.times(points, Arrays.copyOfRange(coefficients, firstLinearTerm(1), firstLinearTerm(2)));
        double[] ones = Vectors.ones(points.length);
        Vectors.addMultiple(effects, coefficients[Observations.FIXED_TERMS - 1], ones, 0, ones.length);
        double[][] values = effect.at(points, ones, workers);
        for (int k = 0; k < values.length; k++) {
            Vectors.addMultiple(effects, coefficients[firstKernelTerm(1) + k], values[k], 0, ones.length);
        }
        return effects;
    }

    /** The part of a row's fitted value that is (z - e) times the effect. */
    double effectPart(double[] terms, double[] coefficients) {
        return Vectors.dot(terms, coefficients, Observations.FIXED_TERMS - 1, Observations.FIXED_TERMS)
                + Vectors.dot(terms, coefficients, firstLinearTerm(1), firstLinearTerm(2))
                + Vectors.dot(terms, coefficients, firstKernelTerm(1), size());
    }
}
