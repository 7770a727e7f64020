package org.virtloom.ui.machine.guest;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javafx.beans.property.SimpleStringProperty;
import javafx.beans.property.StringProperty;
import org.virtloom.connection.operation.guest.ChangeSshKeys;
import org.virtloom.connection.query.MachineQueries;
import org.virtloom.model.guest.GuestAccount;
import org.virtloom.model.guest.SshKey;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.UserFiles;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.fleet.jobs.JobsViewModel;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;

/** Asks for a user of a guest, and then shows that user's SSH keys to be changed. */
record SshKeyForms(MachineViewModel machine, JobsViewModel jobs, Prompts prompts) {
    void open(List<String> knownUsers) {
        Field user = new Field(
                        "user",
                        Messages.get("guest.password.user"),
                        Field.Kind.SUGGESTION,
                        knownUsers.stream().findFirst().orElse("root"))
                .offer(knownUsers.stream().map(Field.Choice::of).toList())
                .required()
                .check(GuestAccount::checkUser);
        prompts.fill(new FormViewModel(
                Messages.get("guest.keys.title", machine.name()),
                Messages.get("guest.keys.whose"),
                Messages.get("guest.keys.show"),
                List.of(user),
                () -> {
                    String name = user.text().strip();
                    // Later, so that this form has closed before the next one opens.
                    return machine.host()
                            .read(MachineQueries.sshKeys(machine.domain(), name))
                            .thenAccept(keys -> jobs.ui().execute(() -> prompts.fill(keysForm(name, keys))));
                }));
    }

    private FormViewModel keysForm(String user, List<SshKey> keys) {
        List<Field> boxes = IntStream.range(0, keys.size())
                .mapToObj(index -> Inputs.flag(
                                "key-" + index,
                                Messages.get(
                                        "guest.keys.remove", keys.get(index).name()),
                                false)
                        .noting(new SimpleStringProperty(keys.get(index).fingerprint())))
                .toList();
        Field more = newKeys();
        return new FormViewModel(
                Messages.get("guest.keys.titleOf", user, machine.name()),
                keys.isEmpty() ? Messages.get("guest.keys.none", user) : Messages.get("guest.keys.count", keys.size()),
                Messages.get("edit.apply"),
                Stream.concat(boxes.stream(), Stream.of(more)).toList(),
                () -> {
                    List<SshKey> added = SshKey.parseAll(more.text());
                    List<SshKey> removed = IntStream.range(0, keys.size())
                            .filter(index -> boxes.get(index).isOn())
                            .mapToObj(keys::get)
                            .toList();
                    return added.isEmpty() && removed.isEmpty()
                            ? CompletableFuture.completedFuture(keys)
                            : jobs.run(
                                    machine,
                                    new ChangeSshKeys(machine.connection(), machine.domain(), user, added, removed));
                });
    }

    private Field newKeys() {
        StringProperty problem = new SimpleStringProperty("");
        Field field = new Field("new-keys", Messages.get("guest.keys.add"), Field.Kind.LINES, "")
                .hint(Messages.get("guest.keys.hint"))
                .check(SshKey::parseAll)
                .noting(problem);
        return field.helpedBy(Command.always(
                "key-file",
                Messages.get("guest.keys.fromFile"),
                () -> prompts.chooseFile(Messages.get("guest.keys.choose"), file -> {
                    try {
                        // Checked first, so that a private key is never shown.
                        List<SshKey> read =
                                SshKey.parseAll(new String(UserFiles.read(file, 1), StandardCharsets.UTF_8));
                        field.value()
                                .set((field.text().strip() + "\n"
                                                + read.stream()
                                                        .map(SshKey::line)
                                                        .collect(Collectors.joining("\n")))
                                        .strip());
                        problem.set("");
                    } catch (InputException e) {
                        problem.set(e.text().toString());
                    }
                })));
    }
}
