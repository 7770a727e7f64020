package org.virtloom.ui.machine.creation;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.Stream;
import javafx.beans.value.ObservableValue;
import org.virtloom.connection.driver.Futures;
import org.virtloom.model.media.CloudSeed;
import org.virtloom.model.platform.Environment;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Field;

/** The fields with which cloud-init sets a machine up. */
final class CloudLogin {
    final Field hostName = Inputs.text("host-name", Messages.get("networks.hostName"), "")
            .required()
            .check(CloudSeed::checkHostName);
    final Field user =
            Inputs.text("user", Messages.get("creation.user"), "").required().check(CloudSeed::checkUser);
    final Field keys = new Field("keys", Messages.get("creation.keys"), Field.Kind.LINES, "")
            .hint("ssh-ed25519 AAAA…")
            .check(CloudSeed::parseKeys);
    final Field password = new Field("password", Messages.get("creation.password"), Field.Kind.PASSWORD, "")
            .hint(Messages.get("networks.optional"));

    CloudLogin(Field machineName, ObservableValue<Boolean> shown, Environment here, Executor ui) {
        Stream.of(hostName, user, keys, password).forEach(field -> field.shownWhen(shown));
        keys.check(text -> Inputs.require(!text.isBlank() || password.isOn(), Text.of("creation.noLogin")));
        password.noting(password.value().map(text -> text.isEmpty() ? "" : Messages.get("creation.passwordNote")));
        Inputs.derive(hostName, machineName, CloudSeed::hostNameFor);
        user.rebase(here.variable("USER")
                .filter(login -> login.matches("[a-z][a-z0-9]*") && !login.equals("root"))
                .orElse("cloud"));
        Futures.whenDone(
                CompletableFuture.supplyAsync(() -> CloudSeed.keysIn(here.home())),
                ui,
                own -> keys.rebase(String.join("\n", own)),
                failure -> {});
    }

    Optional<CloudSeed> seed() throws InputException {
        return user.shown().getValue()
                ? Optional.of(
                        new CloudSeed(hostName.text(), user.text(), CloudSeed.parseKeys(keys.text()), password.text()))
                : Optional.empty();
    }
}
