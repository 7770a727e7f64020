package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.tests.lab.Commands;
import org.virtloom.tests.lab.Drivers;
import org.virtloom.tests.lab.LabTest;
import org.virtloom.ui.settings.SavedConnection;

/** virt-manager's connections, kept by the real gsettings in a file of the test's own. */
@LabTest
@Tag("switching")
class SwitchingTest {
    private static final String SCHEMA = "org.virt-manager.virt-manager";
    private static final String FAR = "qemu+ssh://root@hail.invalid/system";

    @TempDir
    Path home;

    private Map<String, String> variables;

    @BeforeEach
    void installTheSchema() throws IOException {
        Files.writeString(home.resolve("test.gschema.xml"), """
                <schemalist>
                  <schema id='%1$s.connection'><key name='pretty-name' type='s'><default>''</default></key></schema>
                  <schema id='%1$s.connections' path='/org/virt-manager/virt-manager/connections/'>
                    <key name='uris' type='as'><default>[]</default></key>
                    <key name='autoconnect' type='as'><default>[]</default></key>
                  </schema>
                </schemalist>""".formatted(SCHEMA));
        Commands.output("glib-compile-schemas", home.toString());
        variables = Map.of(
                "PATH",
                System.getenv("PATH"),
                "LC_ALL",
                "C.UTF-8",
                "HOME",
                home.toString(),
                "GSETTINGS_SCHEMA_DIR",
                home.toString(),
                "GSETTINGS_BACKEND",
                "keyfile");
    }

    @Test
    void theOfferIsMadeOnceAndKeepsNamesAndMarks() {
        set(".connections", "uris", "['test:///default', '" + FAR + "', 'qemu+ssh://me:secret@sleet.invalid/system']");
        set(".connections", "autoconnect", "['test:///default']");
        set(
                ".connection:/org/virt-manager/virt-manager/conns/qemu+ssh:root@hail.invalidsystem/",
                "pretty-name",
                "\"Größe's\"");
        try (App app = start()) {
            app.awaitText("#notices", "virt-manager has 3 connections");
            assertThat(saved(app)).isEmpty();
        }
        try (App app = start()) {
            assertThat(App.onFx(() ->
                            app.services().settings().settings().getValue().importOffered()))
                    .isTrue();
            app.menu("file", "import");
            app.click("#import");
            app.awaitText("#notices", "2 connections were imported", "1 cannot be used");
            assertThat(App.onFx(() -> app.services().notices().all().get(0).detail()))
                    .contains("cannot contain a password")
                    .doesNotContain("secret");
            app.select("test");
            assertThat(saved(app))
                    .containsExactly(
                            new SavedConnection("test:///default", "", true, false),
                            new SavedConnection(FAR, "Größe's", false, false));
        }
    }

    @Test
    void aConnectionThatIsSavedHereStaysAsItIs() {
        SavedConnection mine = new SavedConnection(FAR, "mine", false, true);
        try (App app = start()) {
            app.robot.interact(() -> app.services().fleet().save(FAR, mine));
            set(".connections", "uris", "['" + FAR + "']");
            app.menu("file", "import");
            app.awaitText("#notices", "no connections that are not in this list");
            assertThat(saved(app)).containsExactly(mine);
        }
    }

    private App start() {
        return App.start(Drivers.environment(home, variables));
    }

    private void set(String schema, String key, String value) {
        ProcessBuilder builder = new ProcessBuilder("gsettings", "set", SCHEMA + schema, key, value);
        builder.environment().clear();
        builder.environment().putAll(variables);
        Commands.output(builder);
    }

    private static List<SavedConnection> saved(App app) {
        return App.onFx(() -> app.services().settings().settings().getValue().connections());
    }
}
