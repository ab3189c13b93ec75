package dev.cdt.io.text;

import java.nio.charset.Charset;
import org.mozilla.universalchardet.UniversalDetector;

/** Guesses the code page of text that is not UTF-8. */
public final class CodePages {
    private CodePages() {}

    /** Tells the user of a guess. */
    public static String warning(String file, Charset guess) {
        return file + " is not UTF-8, and was read as " + guess
                + ". If letters look wrong, name its encoding with --encoding.";
    }

    static Charset guess(byte[] sample) {
        // Accents in Latin text stand alone, and mislead the detector; other scripts come in runs.
        int high = 0;
        int inRuns = 0;
        for (int i = 0; i < sample.length; i++) {
            high += sample[i] < 0 ? 1 : 0;
            inRuns += i > 0 && sample[i] < 0 && sample[i - 1] < 0 ? 1 : 0;
        }
        if (inRuns * 3 > high) {
            UniversalDetector detector = new UniversalDetector();
            detector.handleData(sample);
            detector.dataEnd();
            String name = detector.getDetectedCharset();
            if (name != null && Charset.isSupported(name)) {
                return Charset.forName(name);
            }
        }
        return Charset.forName("windows-1252");
    }
}
