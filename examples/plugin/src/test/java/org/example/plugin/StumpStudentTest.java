package org.example.plugin;

import dev.cdt.testkit.StudentContract;

class StumpStudentTest extends StudentContract {
    @Override
    protected String id() {
        return "stump";
    }
}
