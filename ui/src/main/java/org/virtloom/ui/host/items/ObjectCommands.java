package org.virtloom.ui.host.items;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.virtloom.connection.operation.hostobject.ChangeObject;
import org.virtloom.connection.operation.hostobject.DefineObject;
import org.virtloom.connection.operation.hostobject.RedefineObject;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectAction;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/**
 * The commands that the tables of pools, networks, interfaces, filters, bindings and secrets share.
 *
 * @param noun is part of each command's id, such as "pool"
 */
public record ObjectCommands<T>(
        HostScope scope,
        ItemsViewModel<T> table,
        String noun,
        Function<T, HostObject> object,
        Function<T, ObjectState> state) {

    /** For objects that never run. */
    public ObjectCommands(HostScope scope, ItemsViewModel<T> table, String noun, Function<T, HostObject> object) {
        this(scope, table, noun, object, item -> ObjectState.DEFINED);
    }

    public Command start() {
        return table.changeSelected(
                "start-" + noun,
                Messages.get("resources.start"),
                obstacle(ObjectAction.START),
                item -> scope.run(change(item, ObjectAction.START)));
    }

    public Command stop() {
        return table.changeSelected(
                "stop-" + noun,
                Messages.get("resources.stop"),
                obstacle(ObjectAction.STOP),
                item -> scope.confirm(
                        change(item, ObjectAction.STOP),
                        question("resources.stopQuestion", item),
                        Text.NONE,
                        Messages.get("resources.stop")));
    }

    public Command toggleAutostart() {
        return table.changeSelected(
                noun + "-autostart",
                Messages.get("resources.toggleAutostart"),
                obstacle(ObjectAction.ENABLE_AUTOSTART),
                item -> scope.run(change(item, ObjectAction.togglingAutostart(state.apply(item)))));
    }

    public Command delete(Function<T, Text> consequence) {
        return delete(obstacle(ObjectAction.DELETE), consequence);
    }

    public Command delete(Function<T, String> obstacle, Function<T, Text> consequence) {
        return table.changeSelected(
                "delete-" + noun,
                Messages.get("resources.delete"),
                obstacle,
                item -> scope.confirm(
                        change(item, ObjectAction.DELETE),
                        question("resources.deleteQuestion", item),
                        consequence.apply(item),
                        Messages.get("resources.deleteButton")));
    }

    /** {@code note} is shown above the XML. Enter and a double click also run this command. */
    public Command xml(Function<T, String> note) {
        Command command = table.onSelected(
                noun + "-xml",
                Messages.get("resources.xml"),
                item -> "",
                item -> edit(object.apply(item), note.apply(item)));
        table.opening(command);
        return command;
    }

    public Command define(HostObject.Kind kind, Supplier<String> template) {
        return table.change("define-" + noun, Messages.get("resources.fromXml"), () -> "", () -> {
            Field xml = field(template.get()).check(text -> {
                XmlElement document = kind.parse(text);
                Inputs.require(
                        table.all().stream().map(object).noneMatch(known -> known.isNamedBy(document)),
                        Text.of("resources.exists"));
            });
            scope.prompts()
                    .fill(new FormViewModel(
                            Messages.of("resources.defineJob", kind),
                            "",
                            Messages.get("resources.define"),
                            List.of(xml),
                            () -> scope.submit(new DefineObject(scope.connection(), kind, xml.text()), Accepted.NONE)));
        });
    }

    private void edit(HostObject edited, String note) {
        Text title = Text.of("resources.xmlOf", edited.name());
        scope.read(title, HostQueries.xml(edited), seen -> {
            Field xml = field(seen).check(text -> {
                Inputs.require(scope.obstacle().isEmpty(), Text.verbatim(scope.obstacle()));
                HostObject.requireSameIdentity(seen, text);
            });
            scope.prompts()
                    .fill(new FormViewModel(
                            title.toString(),
                            note,
                            Messages.get("common.save"),
                            List.of(xml),
                            () -> xml.isChanged()
                                    ? scope.submit(
                                            new RedefineObject(scope.connection(), edited, seen, xml.text()),
                                            Accepted.NONE)
                                    : completedFuture(Done.DONE)));
        });
    }

    private String question(String key, T item) {
        HostObject subject = object.apply(item);
        return Messages.of(key, subject.kind(), subject.name());
    }

    private ChangeObject change(T item, ObjectAction action) {
        return new ChangeObject(scope.connection(), object.apply(item), action);
    }

    private Function<T, String> obstacle(ObjectAction action) {
        return item -> action.obstacle(object.apply(item), state.apply(item)).toString();
    }

    private static Field field(String text) {
        return new Field("xml", Messages.get("resources.xml"), Field.Kind.XML, text);
    }
}
