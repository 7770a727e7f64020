package org.virtloom.ui.fleet.bulk;

import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.virtloom.connection.api.domain.Lifecycle;
import org.virtloom.connection.api.domain.Tagging;
import org.virtloom.connection.api.snapshot.SnapshotChanges;
import org.virtloom.connection.driver.Driver;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.domain.Domain;
import org.virtloom.model.domain.LifecycleAction;
import org.virtloom.model.domain.Tags;
import org.virtloom.model.snapshot.NewSnapshot;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.uri.LibvirtUri;
import org.virtloom.ui.fleet.MachineViewModel;
import org.virtloom.ui.kit.Field;

/**
 * Something to do to each of many machines.
 *
 * @param warning what can be lost; empty when nothing can
 * @param obstacle why a machine is passed over; empty when it is not
 */
record BulkAction(
        String label,
        String warning,
        List<Field> fields,
        Function<MachineViewModel, String> obstacle,
        Function<MachineViewModel, Step> step) {
    /** The work for one machine, with the fields as they stand. */
    record Step(
            Function<Driver, CompletableFuture<Done>> work,
            String success,
            Function<LibvirtUri, String> virshCommand) {}

    static BulkAction of(LifecycleAction action, String label) {
        return new BulkAction(
                label,
                action.isDestructive() ? Messages.of("lifecycle.consequence", action) : "",
                List.of(),
                machine -> action.obstacle(machine.domain())
                        .map(reason -> Messages.of("lifecycle.obstacle", reason))
                        .orElse(""),
                machine -> {
                    Domain domain = machine.domain();
                    return new Step(
                            driver -> new Lifecycle(driver).perform(action, domain),
                            Messages.of("lifecycle.done", action),
                            uri -> action.virshCommand(uri, domain));
                });
    }

    static BulkAction snapshot() {
        Field name = new Field(
                        "name",
                        Messages.get("fleet.search.name"),
                        Field.Kind.TEXT,
                        LocalDateTime.now(ZoneId.systemDefault())
                                .format(DateTimeFormatter.ofPattern("uuuu-MM-dd-HHmm", Locale.ROOT)))
                .required();
        Field description = new Field("description", Messages.get("fleet.bulk.description"), Field.Kind.TEXT, "")
                .hint(Messages.get("fleet.bulk.internal"));
        return new BulkAction(
                Messages.get("fleet.bulk.snapshot"), "", List.of(name, description), machine -> "", machine -> {
                    Domain domain = machine.domain();
                    NewSnapshot snapshot = NewSnapshot.internal(name.text().strip(), description.text());
                    return new Step(
                            driver -> new SnapshotChanges(driver, domain).create(snapshot),
                            Messages.get("fleet.bulk.snapshotTaken"),
                            uri -> snapshot.command(uri, domain));
                });
    }

    static BulkAction tag() {
        Field added = tagField("add-tags", Messages.get("fleet.tags.add"), "");
        Field removed = tagField("remove-tags", Messages.get("fleet.tags.remove"), "");
        added.check(text -> {
            if (text.isBlank() && removed.text().isBlank()) {
                throw new InputException(Text.of("fleet.tags.needed"));
            }
        });
        return new BulkAction(
                Messages.get("fleet.tags.button"),
                "",
                List.of(added, removed),
                machine -> "",
                machine -> tagging(machine, tagsIn(added), tagsIn(removed)));
    }

    static Step tagging(MachineViewModel machine, List<String> added, List<String> removed) {
        Domain domain = machine.domain();
        List<String> after = Tags.changed(machine.tags(), added, removed);
        return new Step(
                driver -> new Tagging(driver).change(domain, added, removed),
                Messages.get("fleet.tags.done"),
                uri -> Tags.command(uri, domain, after));
    }

    static Field tagField(String id, String label, String initial) {
        return new Field(id, label, Field.Kind.TEXT, initial)
                .hint(Messages.get("fleet.tags.hint"))
                .check(Tags::parse);
    }

    /** Of a field that has passed its check. */
    static List<String> tagsIn(Field field) {
        try {
            return Tags.parse(field.text());
        } catch (InputException e) {
            throw new IllegalArgumentException(e.getMessage(), e);
        }
    }
}
