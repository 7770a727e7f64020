package org.virtloom.connection.operation.hostobject;

import java.util.List;
import org.virtloom.connection.api.host.Secrets;
import org.virtloom.connection.host.Host;
import org.virtloom.connection.operation.Job;
import org.virtloom.connection.operation.Operation;
import org.virtloom.connection.operation.Steps;
import org.virtloom.connection.wire.Done;
import org.virtloom.model.check.Checked;
import org.virtloom.model.host.HostObject;
import org.virtloom.model.host.ObjectState;
import org.virtloom.model.host.SecretValue;
import org.virtloom.model.job.Outcome;
import org.virtloom.model.text.Text;

/** Replaces a secret's value. The value never appears in the job's texts or commands. */
public record SetSecretValue(Host host, HostObject secret, SecretValue value) implements Operation<ObjectState, Done> {

    static List<String> command(HostObject secret) {
        return secret.command("set-value", "--interactive");
    }

    @Override
    public Job.Description description() {
        return Job.Description.onHost(host, Text.of("hostobjects.setValueOf", secret.name()), List.of(command(secret)));
    }

    @Override
    public Checked<ObjectState> inspect(Steps steps) {
        return Checked.of(new ObjectChecks(steps).state(secret));
    }

    @Override
    public Outcome<Done> perform(Steps steps, ObjectState state) {
        new Secrets(steps.driver()).setValue(secret, value).join();
        return Outcome.succeeded(Text.of("resources.saved"));
    }
}
