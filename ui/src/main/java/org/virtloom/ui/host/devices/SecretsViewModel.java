package org.virtloom.ui.host.devices;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.BiConsumer;
import org.virtloom.connection.api.host.Secrets;
import org.virtloom.model.host.Secret;
import org.virtloom.model.text.InputException;
import org.virtloom.model.text.Messages;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlParser;
import org.virtloom.ui.host.items.HostJob;
import org.virtloom.ui.host.items.HostReading;
import org.virtloom.ui.host.items.HostScope;
import org.virtloom.ui.host.items.Inputs;
import org.virtloom.ui.host.items.ItemsViewModel;
import org.virtloom.ui.host.items.ObjectStateText;
import org.virtloom.ui.host.items.XmlForms;
import org.virtloom.ui.kit.Command;
import org.virtloom.ui.kit.Field;
import org.virtloom.ui.kit.FormViewModel;
import org.virtloom.ui.kit.Prompts;

/** A host's secrets. A value is read only when the user asks for it, and is in no job's words or command. */
public record SecretsViewModel(HostScope scope) {
    /** The two fields that a value is entered in. */
    private static final class ValueInput {
        final Field base64 = Inputs.flag("base64", Messages.get("hostobjects.isBase64"), false);
        final Field value = new Field("value", Messages.get("networks.value"), Field.Kind.PASSWORD, "")
                .required()
                .check(text -> bytes());

        byte[] bytes() throws InputException {
            try {
                return base64.isOn()
                        ? Base64.getDecoder().decode(value.text().strip())
                        : value.text().getBytes(UTF_8);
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
        table.follow(
                HostReading.following(scope, driver -> new Secrets(driver).list()),
                Messages.get("hostobjects.secretsWord"),
                Messages.get("hostobjects.noSecrets"));
        Command xml = table.onSelected(
                "secret-xml",
                Messages.get("resources.xml"),
                secret -> "",
                secret -> new XmlForms(scope).edit(secret.label(), Secrets.document(secret), "secret-define", ""));
        return table.opening(xml)
                .action(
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
                                secret -> scope.ask(
                                        Messages.get("hostobjects.valueOf", secret.label()),
                                        driver -> new Secrets(driver).value(secret),
                                        value -> reveal.accept(secret.label(), readable(value)))))
                .action(ItemsViewModel.Look.XML, xml)
                .action(
                        ItemsViewModel.Look.DELETE,
                        table.changeSelected(
                                "delete-secret", Messages.get("resources.delete"), secret -> "", this::delete))
                .action(
                        ItemsViewModel.Look.MORE,
                        table.change(
                                "define-secret",
                                Messages.get("resources.fromXml"),
                                () -> "",
                                () -> new XmlForms(scope)
                                        .define(
                                                Messages.get("hostobjects.newSecretTitle"),
                                                XmlParser.parseTrusted(Secret.newXml(
                                                                Secret.Usage.CEPH, "client.libvirt", "", true))
                                                        .toTidyXml(),
                                                "secret-define",
                                                document -> table.all().stream()
                                                        .anyMatch(secret -> XmlForms.hasUuid(document, secret.uuid())),
                                                (driver, text) -> new Secrets(driver).define(text))));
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
                                .noneMatch(other -> other.usage().equals(text.strip())
                                        && other.kind().equalsIgnoreCase(kind.text())),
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
                            byte[] value = input.bytes();
                            return scope.start(
                                    HostJob.of(
                                                    Messages.get("hostobjects.createSecret", Inputs.entered(usage)),
                                                    Messages.get("resources.created"),
                                                    "secret-define",
                                                    "FILE")
                                            .then(
                                                    "secret-set-value",
                                                    XmlParser.parseTrusted(xml)
                                                            .childText("uuid")
                                                            .orElse(""),
                                                    "--interactive"),
                                    driver -> new Secrets(driver).create(xml, value));
                        }));
    }

    private void setValue(Secret secret) {
        ValueInput input = new ValueInput();
        String title = Messages.get("hostobjects.setValueOf", secret.label());
        scope.prompts()
                .fill(new FormViewModel(
                                title,
                                Messages.get("hostobjects.setValueText"),
                                Messages.get("common.save"),
                                List.of(input.value, input.base64),
                                () -> {
                                    byte[] value = input.bytes();
                                    return scope.start(
                                            HostJob.of(
                                                    title,
                                                    Messages.get("resources.saved"),
                                                    "secret-set-value",
                                                    secret.uuid().toString(),
                                                    "--interactive"),
                                            driver -> new Secrets(driver).setValue(secret, value));
                                })
                        .destructive());
    }

    private void delete(Secret secret) {
        String title = Messages.get("hostobjects.deleteSecret", secret.label());
        scope.prompts()
                .confirm(
                        new Prompts.Question(
                                title + "?",
                                Messages.get("hostobjects.deleteSecretText"),
                                Messages.get("resources.deleteButton")),
                        () -> scope.run(
                                HostJob.of(
                                        title,
                                        Messages.get("resources.deleted"),
                                        "secret-undefine",
                                        secret.uuid().toString()),
                                driver -> new Secrets(driver).delete(secret)));
    }

    private static String readable(byte[] value) {
        String text = new String(value, UTF_8);
        return Arrays.equals(text.getBytes(UTF_8), value) && text.chars().noneMatch(Character::isISOControl)
                ? text
                : Messages.get("hostobjects.inBase64", Base64.getEncoder().encodeToString(value));
    }
}
