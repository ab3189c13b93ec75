package dev.cdt.api;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cdt.api.data.Study;
import dev.cdt.api.data.Table;
import dev.cdt.api.spi.Model;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.Serializable;
import org.junit.jupiter.api.Test;

class ConveniencesTest {
    private static final double[][] ROWS = {{1, 2}, {3, 4}, {5, 6}};

    @Test
    void aTableGivesBackItsRows() {
        assertThat(Table.ofRows(ROWS).toRows()).isDeepEqualTo(ROWS);
    }

    @Test
    void aStudyListsEachArm() {
        Study study = Study.of(Table.ofRows(ROWS), new double[] {1, 0, 1}, new double[3]);
        assertThat(study.treatedRows()).containsExactly(0, 2);
        assertThat(study.controlRows()).containsExactly(1);
    }

    @Test
    void trainingPredictionsKeepAModelSerializable() throws IOException, ClassNotFoundException {
        Model model = (Model & Serializable) table -> table.column("x1").toArray();
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ObjectOutputStream out = new ObjectOutputStream(bytes)) {
            out.writeObject(model.withTrainingPredictions(new double[] {7}));
        }
        Model copy = (Model) new ObjectInputStream(new ByteArrayInputStream(bytes.toByteArray())).readObject();
        assertThat(copy.trainingPredictions().orElseThrow()).containsExactly(7);
        assertThat(copy.predict(Table.ofRows(ROWS))).containsExactly(1, 3, 5);
    }
}
