package org.virtloom.connection.operation.hostobject;

import java.util.List;
import java.util.UUID;
import org.virtloom.connection.api.host.Secrets;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.Secret;
import org.virtloom.model.host.SecretValue;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;
import org.virtloom.model.xml.XmlElement;
import org.virtloom.model.xml.XmlParser;

/** Makes a secret with its value. {@code xml} is from {@link Secret#newXml}. */
public record CreateSecret(Host host, String xml, SecretValue value) implements Operation<Done, HostObject> {

    @Override
    public Job.Description description() {
        return Job.Description.onHost(
                host,
                Text.of("hostobjects.createSecret", wanted().label()),
                List.of(HostObject.Kind.SECRET.defineCommand(), SetSecretValue.command(wanted().object())));
    }

    @Override
    public Checked<Done> inspect(Steps steps) {
        Secret wanted = wanted();
        steps.require(
                new Secrets(steps.driver())
                        .list().join().stream()
                                .noneMatch(other -> other.uuid().equals(wanted.uuid())
                                        || (other.kind().equals(wanted.kind())
                                                && other.usage().equals(wanted.usage()))),
                "name-taken",
                Text.of("resources.nameTaken", wanted.label()));
        return Checked.of(Done.DONE);
    }

    @Override
    public Outcome<HostObject> perform(Steps steps, Done checked) {
        HostObject secret = NewObject.define(steps, HostObject.Kind.SECRET, xml).object();
        new Secrets(steps.driver()).setValue(secret, value).join();
        return Outcome.succeeded(Text.of("resources.created"), secret);
    }

    private Secret wanted() {
        XmlElement document = XmlParser.parseTrusted(xml);
        return Secret.of(UUID.fromString(document.childText("uuid").orElseThrow()), document);
    }
}
