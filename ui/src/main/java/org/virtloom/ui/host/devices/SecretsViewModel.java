package org.virtloom.ui.host.devices;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.BiConsumer;
import org.virtloom.connection.operation.hostobject.CreateSecret;
import org.virtloom.connection.operation.hostobject.SetSecretValue;
import org.virtloom.connection.query.HostQueries;
import org.virtloom.model.check.Accepted;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.Secret;
import org.virtloom.model.host.SecretValue;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.fleet.Content;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectCommands;
import org.virtloom.ui.host.items.ObjectStateText;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;

/** A host's secrets. A value is read only when the user asks for it, and never appears in a job's text or command. */
public record SecretsViewModel(HostScope scope) {
    /** The two fields that a value is entered in. */
    private static final class ValueInput {
        final Field base64 = Inputs.flag("base64", Messages.get("hostobjects.isBase64"), false);
        final Field value = new Field("value", Messages.get("networks.value"), Field.Kind.PASSWORD, "")
                .required()
                .check(text -> bytes());

        SecretValue bytes() throws InputException {
            try {
                return new SecretValue(
                        base64.isOn()
                                ? Base64.getDecoder().decode(value.text().strip())
                                : value.text().getBytes(UTF_8));
            } catch (IllegalArgumentException malformed) {
                throw new InputException(Text.of("hostobjects.badBase64"));
            }
        }
    }

    /** {@code reveal} shows a secret's label and value. */
    public ItemsViewModel<Secret> table(BiConsumer<String, String> reveal) {
        ItemsViewModel<Secret> table = new ItemsViewModel<Secret>(
                        "secrets", scope, secret -> secret.uuid().toString())
                .column(Messages.get("hostobjects.usage"), 240, Secret::usage)
                .column(Messages.get("storage.type"), 80, Secret::kind)
                .column(Messages.get("hostobjects.description"), 200, Secret::description)
                .column(Messages.get("hostobjects.private"), 70, secret -> ObjectStateText.yesOrNo(secret.isPrivate()))
                .column(
                        Messages.get("resources.uuid"),
                        310,
                        secret -> secret.uuid().toString());
        table.follow(scope.reading(HostQueries.secrets()), Content.SECRETS, Messages.get("hostobjects.noSecrets"));
        ObjectCommands<Secret> commands = new ObjectCommands<>(scope, table, "secret", Secret::object);
        return table.action(
                        ItemsViewModel.Look.ADD,
                        table.change(
                                "new-secret",
                                Messages.get("hostobjects.newSecret"),
                                () -> "",
                                () -> create(table.all())))
                .action(
                        ItemsViewModel.Look.EDIT,
                        table.changeSelected(
                                "set-value", Messages.get("hostobjects.setValue"), secret -> "", this::setValue))
                .action(
                        ItemsViewModel.Look.REVEAL,
                        table.changeSelected(
                                "show-value",
                                Messages.get("hostobjects.showValue"),
                                secret -> secret.isPrivate() ? Messages.get("hostobjects.isPrivate") : "",
                                secret -> scope.read(
                                        Text.of("hostobjects.valueOf", secret.label()),
                                        HostQueries.value(secret),
                                        value -> reveal.accept(secret.label(), readable(value.bytes())))))
                .action(ItemsViewModel.Look.XML, commands.xml(secret -> ""))
                .action(ItemsViewModel.Look.DELETE, commands.delete(secret -> Text.of("hostobjects.deleteSecretText")))
                .action(
                        ItemsViewModel.Look.MORE,
                        commands.define(
                                HostObject.Kind.SECRET,
                                () -> XmlParser.parseTrusted(
                                                Secret.newXml(Secret.Usage.CEPH, "client.libvirt", "", true))
                                        .toTidyXml()));
    }

    private void create(List<Secret> existing) {
        Field kind = Inputs.choice(
                "kind",
                Messages.get("storage.type"),
                List.of(Secret.Usage.values()),
                usage -> Messages.of("hostobjects.kind", usage));
        Field usage = Inputs.text("usage", Messages.get("hostobjects.usage"), "")
                .required()
                .noting(kind.value().map(name -> Messages.of("hostobjects.usageOf", Secret.Usage.valueOf(name))))
                .check(text -> Inputs.require(
                        existing.stream()
                                .noneMatch(other -> other.isFor(Secret.Usage.valueOf(kind.text()), text.strip())),
                        Text.of("resources.nameTaken", text)));
        Field description = Inputs.text("description", Messages.get("hostobjects.description"), "");
        Field hidden = Inputs.flag("private", Messages.get("hostobjects.keepPrivate"), true);
        ValueInput input = new ValueInput();
        scope.prompts()
                .fill(new FormViewModel(
                        Messages.get("hostobjects.newSecretTitle"),
                        "",
                        Messages.get("resources.create"),
                        List.of(kind, usage, description, input.value, input.base64, hidden),
                        () -> {
                            String xml = Secret.newXml(
                                    Secret.Usage.valueOf(kind.text()),
                                    Inputs.entered(usage),
                                    Inputs.entered(description),
                                    hidden.isOn());
                            return scope.submit(
                                    new CreateSecret(scope.connection(), xml, input.bytes()), Accepted.NONE);
                        }));
    }

    private void setValue(Secret secret) {
        ValueInput input = new ValueInput();
        scope.prompts()
                .fill(new FormViewModel(
                                Messages.get("hostobjects.setValueOf", secret.label()),
                                Messages.get("hostobjects.setValueText"),
                                Messages.get("common.save"),
                                List.of(input.value, input.base64),
                                () -> scope.submit(
                                        new SetSecretValue(scope.connection(), secret.object(), input.bytes()),
                                        Accepted.NONE))
                        .destructive());
    }

    private static String readable(byte[] value) {
        String text = new String(value, UTF_8);
        return Arrays.equals(text.getBytes(UTF_8), value) && text.chars().noneMatch(Character::isISOControl)
                ? text
                : Messages.get("hostobjects.inBase64", Base64.getEncoder().encodeToString(value));
    }
}
