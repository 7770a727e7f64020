package org.virtloom.ui.settings;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.virtloom.model.creation.MachineDefaults;
import org.virtloom.model.platform.AppFolders;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.platform.OperatingSystem;

@Tag("settings")
class SettingsFileTest {
    private static final SavedConnection HAIL =
            new SavedConnection("qemu+ssh://hail.invalid/system?a=1&b=2", "größe \"日本\"", true, true);

    private final List<String> warnings = new ArrayList<>();

    @TempDir
    Path folder;

    @Test
    void formatOneOpensWhole() throws IOException {
        Files.writeString(path(), """
                {"version": 1, "theme": "dark", "pollSeconds": 5, "showTitles": false, "confirmDestructive": false,
                 "connections": [{"target": "qemu+ssh://hail.invalid/system?a=1&b=2", "name": "größe \\"日本\\"", "autoConnect": true, "readOnly": true}]}
                """, StandardCharsets.UTF_16);
        assertThat(file().load())
                .isEqualTo(new Settings(
                        Preferences.DEFAULTS
                                .withTheme(Preferences.Theme.DARK)
                                .withPollSeconds(5)
                                .withShowTitles(false)
                                .withConfirmDestructive(false),
                        List.of(HAIL)));
        assertThat(warnings).isEmpty();
    }

    @Test
    void aChangeKeepsUnknownKeysAnotherCopysChangesAndALink() throws IOException {
        Path real = Files.writeString(
                folder.resolve("dotfile"),
                "{\"version\": 1, \"later\": [1], \"connections\": [{\"target\": \"a\", \"colour\": \"red\"}]}");
        Files.createSymbolicLink(path(), real);
        file().update(settings -> settings.withConnection("", HAIL));
        file().update(settings -> settings.withPreferences(preferences -> preferences.withPollSeconds(3)));
        assertThat(file().load().connections()).containsExactly(new SavedConnection("a", "", false, false), HAIL);
        assertThat(real).content(UTF_8).contains("later", "\"colour\": \"red\"", "\"pollSeconds\": 3");
        assertThat(path()).isSymbolicLink();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{\"version\": 1,",
                "[]",
                "{}",
                "{\"version\": 1, \"pollSeconds\": 0}",
                "{\"version\": 1, \"connections\": [{}]}"
            })
    void aDamagedFileIsSetAsideNotOverwritten(String content) throws IOException {
        Files.writeString(path(), content);
        assertThat(file().load()).isEqualTo(Settings.DEFAULTS);
        file().update(settings -> settings.withConnection("", HAIL));
        try (Stream<Path> files = Files.list(folder)) {
            Path aside = files.filter(file -> file.toString().contains(".damaged-"))
                    .findFirst()
                    .orElseThrow();
            assertThat(aside).hasContent(content);
            assertThat(warnings).singleElement().asString().contains(aside.toString());
        }
    }

    @Test
    void preferencesAndWhatIsRememberedComeBack() {
        Settings changed = Settings.DEFAULTS
                .withPreferences(usual -> usual.withDoubleClick(Preferences.DoubleClick.DETAILS)
                        .withReleaseKeys(Preferences.ReleaseKeys.CTRL_ALT_SHIFT)
                        .withNewMachines(new MachineDefaults(
                                MachineDefaults.Display.NONE,
                                MachineDefaults.DiskFormat.RAW,
                                MachineDefaults.Cpu.HYPERVISOR_DEFAULT,
                                MachineDefaults.Firmware.UEFI)))
                .withRemembered("manager.size", "900x600");
        file().update(settings -> changed);
        assertThat(file().load()).isEqualTo(changed);
        assertThat(warnings).isEmpty();
    }

    @Test
    void aThemeMayHaveCapitals() throws IOException {
        Files.writeString(path(), "{\"version\": 1, \"theme\": \"Dark\"}");
        assertThat(file().load().preferences().theme()).isEqualTo(Preferences.Theme.DARK);
        assertThat(warnings).isEmpty();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "theme": "sepia"                         | "theme"
            "theme": system                          | line 2
            "pollSeconds": "5"                       | "pollSeconds"
            "confirmDestructive": null               | "confirmDestructive"
            "version": "one"                         | "version"
            "table": []                              | "table"
            "table": {"columns": [{}], "details": 1} | "columns"
            "searches": {"mine": 3}                  | "mine"
            "theme": "system",                       | line 3
            "theme": "system" // or dark             | line 2
            """)
    void oneBadValueKeepsAllThatIsGood(String bad, String named) throws IOException {
        String content =
                "{\"version\": 1, \"showTitles\": false, \"connections\": [{\"target\": \"a\"}],\n" + bad + "\n}";
        Files.writeString(path(), content);
        Settings good = new Settings(
                Preferences.DEFAULTS.withShowTitles(false), List.of(new SavedConnection("a", "", false, false)));

        assertThat(file().peek()).isEqualTo(good);
        assertThat(file().load()).isEqualTo(good);
        assertThat(file().load()).isEqualTo(good);
        assertThat(warnings).singleElement().asString().contains(named, ".damaged-");
        assertThat(folder.toFile().listFiles((parent, name) -> name.contains(".damaged-")))
                .singleElement()
                .satisfies(aside -> assertThat(aside).hasContent(content));
    }

    @Test
    void aBadConnectionSparesTheOthersAndABadMarkStaysReadOnly() throws IOException {
        Files.writeString(path(), """
                {"version": 1, "connections": [7, {"name": "lost"}, {"target": "a", "name": 1, "readOnly": "yes"}, {"target": "b"}]}
                """);
        assertThat(file().load().connections())
                .containsExactly(new SavedConnection("a", "", false, true), new SavedConnection("b", "", false, false));
    }

    @Test
    void aNewerFormatIsLeftAlone() throws IOException {
        String newer = "{\"version\": 2, \"theme\": \"sepia\"}";
        Files.writeString(path(), newer);
        file().update(settings -> settings.withConnection("", HAIL));
        assertThat(path()).hasContent(newer);
        assertThat(warnings).singleElement().asString().contains("newer Virtloom");
    }

    @Test
    void aFolderThatCannotBeWrittenIsReported() throws IOException {
        new SettingsFile(Files.createFile(folder.resolve("file")).resolve("settings.json"), warnings::add)
                .update(settings -> settings);
        assertThat(warnings).singleElement().asString().contains("could not be saved");
    }

    @ParameterizedTest
    @CsvSource({
        "UNIX,.config/virtloom,.local/state/virtloom",
        "MACOS,Library/Application Support/Virtloom,Library/Logs/Virtloom",
        "WINDOWS,AppData/Roaming/Virtloom,AppData/Local/Virtloom"
    })
    void eachPlatformHasItsFolders(OperatingSystem system, String config, String state) {
        assertThat(AppFolders.of(new Environment(system, false, folder, folder, Map.of())))
                .extracting(AppFolders::config, AppFolders::state)
                .containsExactly(folder.resolve(config), folder.resolve(state));
    }

    private Path path() {
        return folder.resolve("settings.json");
    }

    private SettingsFile file() {
        return new SettingsFile(path(), warnings::add);
    }
}
