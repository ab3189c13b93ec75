package dev.cdt.testkit;

import dev.cdt.testsupport.Prerequisites;
import java.util.Map;
import org.junit.jupiter.api.Nested;

/** The scripts in examples/scripts keep the contract of any teacher. */
class ExampleScriptsTest {
    private abstract static class Example extends TeacherContract {
        @Override
        protected String id() {
            return "script";
        }

        static String file(String name) {
            return Prerequisites.root()
                    .resolve("examples/scripts")
                    .resolve(name)
                    .toString();
        }
    }

    @Nested
    class ScikitLearn extends Example {
        @Override
        protected Map<String, String> options() {
            return Map.of("script.file", file("sklearn_teacher.py"), "script.python", Prerequisites.python());
        }
    }

    @Nested
    class Ranger extends Example {
        @Override
        protected Map<String, String> options() {
            return Map.of("script.file", file("ranger_teacher.R"), "script.rscript", Prerequisites.rscript());
        }
    }
}
