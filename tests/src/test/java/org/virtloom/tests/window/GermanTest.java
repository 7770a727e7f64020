package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Optional;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.model.text.CurrentLanguage;
import org.virtloom.model.text.Languages;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.CsvExport;
import org.virtloom.ui.fleet.table.MachineColumn;

@Tag("languages")
class GermanTest {
    @TempDir
    Path home;

    @AfterEach
    void speakEnglishAgain() {
        CurrentLanguage.set(Optional.empty());
    }

    @Test
    void theWindowIsGermanWhileSearchesAndExportsStayAsScriptsKnowThem() throws IOException {
        CurrentLanguage.set(Optional.of(Languages.wanted("de", "", Locale.US)));
        try (App app = App.connectedTo(home, "test:///default")) {
            app.awaitText("#machines", "Zustand", "Läuft");
            app.fill("#search", "state:läuft");
            Waits.eventually(() -> assertThat(app.machines()).isEmpty());
            app.fill("#search", "state:runn");
            Waits.eventually(() -> assertThat(app.machines()).containsExactly("test"));

            Path file = home.resolve("table.csv");
            MachineViewModel machine = App.onFx(() -> JobSteps.machine(app, "test"));
            app.robot.interact(() -> new CsvExport(app.services().jobs(), (title, name, chosen) -> chosen.accept(file))
                    .command(
                            "export",
                            "",
                            "table",
                            () -> machine.stateText().inFull() + "," + MachineColumn.STATE.title())
                    .run());
            Waits.eventually(() -> assertThat(file).hasContent("Running,State"));
        }
    }

    @Test
    void thePreferenceIsSavedForTheNextStart() {
        try (App app = App.start(home)) {
            app.runMenuItem("preferences");
            app.choose("#language", "Deutsch");
            app.awaitText("#language-note", "when you next start");
        }
        assertThat(home.resolve(".config/virtloom/settings.json")).content().contains("\"language\": \"de\"");
    }
}
