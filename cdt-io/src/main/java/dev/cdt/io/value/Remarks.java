package dev.cdt.io.value;

import java.util.List;

/**
 * What a reader has to say. Warnings go into results, which are sent on, so they hold no cell's text. That is for the
 * quotations, which only the person who runs the analysis sees.
 */
public record Remarks(List<String> warnings, List<String> quotations) {
    public void warn(String warning) {
        warnings.add(warning);
    }

    public void warn(String warning, String quotation) {
        warnings.add(warning);
        quotations.add(quotation);
    }
}
