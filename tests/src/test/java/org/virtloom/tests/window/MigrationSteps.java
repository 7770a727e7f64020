package org.virtloom.tests.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.stream.Stream;
import javafx.scene.control.Button;
import javafx.scene.control.ComboBox;
import org.virtloom.model.host.ConnectionState;
import org.virtloom.tests.lab.Waits;
import org.virtloom.ui.fleet.HostViewModel;

/** The wizard, used as a user would. */
final class MigrationSteps {
    private final App app;

    MigrationSteps(App app) {
        this.app = app;
    }

    /** Opens the manager on hosts that are known by the aliases "east" and "west", and connects the first. */
    static App onTwoHosts(Path home, String east, String west) throws IOException {
        App.writeConfig(home, "uri_aliases = [\"east=%s\", \"west=%s\"]\n".formatted(east, west));
        return App.connectedTo(home, "east");
    }

    void connect(String name) {
        HostViewModel host = App.onFx(() -> app.services().fleet().host(name).orElseThrow());
        app.robot.interact(host::connect);
        Waits.await().until(() -> App.onFx(() -> host.is(ConnectionState.CONNECTED)));
    }

    MigrationSteps toChecks(String machine, String destination) {
        app.select(machine);
        app.click("#migrate");
        return choose(destination);
    }

    /** Chooses the host on the open wizard's first page, and waits for its checks. */
    MigrationSteps choose(String destination) {
        ComboBox<Optional<HostViewModel>> hosts = app.find("#destinations");
        app.robot.interact(() -> hosts.getItems().stream()
                .filter(host -> host.orElseThrow().name().equals(destination))
                .forEach(hosts::setValue));
        app.awaitText("#checks", "checks passed");
        return this;
    }

    /** From the first page. */
    MigrationSteps options() {
        Button options = app.find("#wizard-options");
        app.robot.interact(options::fire);
        app.find("#wizard-next");
        return this;
    }

    MigrationSteps toOptions(String machine, String destination) {
        toChecks(machine, destination).options();
        if (app.shows("#more-options")) {
            app.click("#more-options");
        }
        return this;
    }

    MigrationSteps tick(String... fields) {
        Stream.of(fields).forEach(field -> app.click("#field-" + field));
        return this;
    }

    MigrationSteps fill(String field, String text) {
        app.fill("#field-" + field, text);
        return this;
    }

    MigrationSteps pick(String label) {
        app.click(label);
        return this;
    }

    MigrationSteps next() {
        app.click("#wizard-next");
        return this;
    }

    /** From the options, through the summary, accepting what it warns of. */
    MigrationSteps start() {
        next();
        app.find("#migration-command");
        if (app.shows("#accept-warnings")) {
            app.click("#accept-warnings");
        }
        assertThat(app.isEnabled("#migrate-now")).as(app.text("#checks")).isTrue();
        app.click("#migrate-now");
        return this;
    }

    /** Waits for the outcome, and closes the wizard. */
    String outcome() {
        String text = Waits.await().until(() -> app.text("#migration-outcome"), words -> !words.isEmpty());
        app.click("#wizard-close");
        return text;
    }
}
