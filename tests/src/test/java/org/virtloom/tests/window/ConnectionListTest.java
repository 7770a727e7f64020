package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;
import static org.virtloom.tests.lab.Waits.eventually;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import javafx.application.Application;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.virtloom.ui.machine.detail.DetailTab;

@Tag("connections")
class ConnectionListTest {
    @TempDir
    Path home;

    @Test
    void theFirstStartWelcomesAndTheDemoLeavesNoTrace() {
        try (App app = App.start(home)) {
            app.awaitText(".blank", "Welcome to Virtloom", "Add connection");
            app.click("#try-demo");
            eventually(() -> assertThat(app.machines()).hasSize(23));
            app.awaitText("#hosts", "aurora", "borealis", "cirrus", "simulated");
            eventually(() -> assertThat(app.printed)
                    .containsExactlyInAnyOrder(
                            "inventory shown: 9 domains", "inventory shown: 7 domains", "inventory shown: 7 domains"));
            app.click("#leave-demo");
            app.awaitText(".blank", "Welcome to Virtloom");
        }
        assertThat(home).isEmptyDirectory();
    }

    @Test
    void theDemoFlagNeitherShowsNorTouchesSavedConnections() throws IOException {
        String stored =
                "{\"version\": 1, \"connections\": [{\"target\": \"test:///default\", \"name\": \"mine\", \"autoConnect\": true}]}";
        Path file = Files.writeString(
                Files.createDirectories(home.resolve(".config/virtloom")).resolve("settings.json"), stored);
        try (App app = App.start(home, true, null, null, DetailTab.OVERVIEW)) {
            app.awaitText("#hosts", "aurora");
            assertThat(app.text("#hosts")).doesNotContain("mine");
            app.menu("view", "dark-theme");
        }
        assertThat(file).hasContent(stored);
    }

    @Test
    void aConnectionIsAddedEditedKeptAndRemoved() {
        try (App app = App.start(home)) {
            app.click("#welcome-add");
            assertThat(app.isEnabled("#save-connection")).isFalse();
            app.fill("#host", "2001:db8::1");
            app.fill("#user", "admin");
            app.fill("#port", "2222");
            app.awaitText("#uri-preview", "qemu+ssh://admin@[2001:db8::1]:2222/system");
            app.fill("#port", "ssh");
            app.awaitText("#uri-remark", "\"ssh\" is not a port");
            assertThat(app.isEnabled("#save-connection")).isFalse();
            app.click("URI or alias");
            app.fill("#uri", " test:///default ");
            app.click("#save-connection");
            app.select("test");
            app.menu("host", "edit-connection");
            app.fill("#name", "Sand_box");
            app.click("#form-read-only");
            app.click("#save-connection");
            app.awaitText("#hosts", "Sand_box", "read-only");
        }
        try (App app = App.start(home)) {
            app.select("test");
            assertThat(app.isEnabled("#pause")).isFalse();
            app.awaitText("#autostart", "read-only connection");
            app.click("Sand_box");
            app.menu("host", "disconnect");
            app.awaitText(".blank", "Sand_box is not connected");
            app.menu("host", "remove-connection");
            app.click("#confirm");
            app.awaitText(".blank", "Welcome to Virtloom");
        }
        assertThat(home.resolve(".config/virtloom/settings.json")).content().doesNotContain("test:///default");
    }

    @Test
    void aliasesFollowTheFileAndConnectOnlyWhenAsked() throws IOException {
        App.writeConfig(home, "uri_aliases = [\"play=test:///default\"]\nuri_default = \"play\"");
        try (App app = App.start(home)) {
            app.awaitText("#hosts", "play alias default simulated", "test:///default");
            assertThat(App.onFx(() -> app.services().fleet().hosts().get(0).isOpen()))
                    .isFalse();
            app.doubleClick("play");
            app.select("test");
            app.menu("host", "auto-connect");

            App.writeConfig(home, "uri_aliases = [\"play=test:///default\"\n\"hail=qemu+ssh://hail.invalid/system\"]");
            app.awaitText("#notices", "libvirt.conf:2: a comma is missing");
            assertThat(app.machines()).containsExactly("test");
            App.writeConfig(home, "uri_aliases = [\"play=test:///default\",\n\"hail=qemu+ssh://hail.invalid/system\"]");
            app.awaitText("#hosts", "hail alias qemu+ssh://hail.invalid/system");
            assertThat(app.text("#notices")).isEmpty();
        }
        try (App app = App.start(home)) {
            app.select("test");
            assertThat(App.onFx(() ->
                            app.services().fleet().host("hail").orElseThrow().isOpen()))
                    .isFalse();
        }
    }

    @Test
    void aFailedConnectionSaysWhyAndCanBeTriedAgain() throws IOException {
        Path file = home.resolve("host.xml");
        try (App app = App.connectedTo(home, "test://" + file)) {
            app.awaitText(".blank", "No connection to", "host.xml: no such file");
            Files.writeString(file, "<node/>");
            app.click("#blank-connect");
            app.awaitText(".blank", "No virtual machines");
            eventually(() -> assertThat(app.printed).containsExactly("inventory shown: 0 domains"));
        }
    }

    @Test
    void damagedSettingsAreReportedAndPreferencesAreKept() throws IOException {
        Path file = Files.writeString(
                Files.createDirectories(home.resolve(".config/virtloom")).resolve("settings.json"), "{\"version\": 1,");
        try (App app = App.start(home)) {
            app.awaitText("#notices", "The settings file is damaged", "settings.json.damaged-");
            app.menu("file", "preferences");
            app.click("Dark");
            app.choose("#poll", "5 seconds");
            assertThat(App.onFx(Application::getUserAgentStylesheet)).contains("dark");
        }
        assertThat(file).content().contains("\"theme\": \"dark\"", "\"pollSeconds\": 5");
    }
}
