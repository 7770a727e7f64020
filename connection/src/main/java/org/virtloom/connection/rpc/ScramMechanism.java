package org.virtloom.connection.rpc;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ongres.scram.client.ScramClient;
import com.ongres.scram.common.exception.ScramException;
import java.util.List;
import javax.security.sasl.SaslClient;
import javax.security.sasl.SaslException;
import org.virtloom.connection.login.Answer;

/** SCRAM, which the JDK lacks. It has no security layer. */
final class ScramMechanism implements SaslClient {
    private final String name;
    private final ScramClient scram;
    private int step;

    ScramMechanism(String name, Answer account) {
        this.name = name;
        scram = ScramClient.builder()
                .advertisedMechanisms(List.of(name))
                .username(account.account())
                .password(account.secret().toCharArray())
                .build();
    }

    @Override
    public String getMechanismName() {
        return name;
    }

    @Override
    public boolean hasInitialResponse() {
        return true;
    }

    @Override
    public byte[] evaluateChallenge(byte[] challenge) throws SaslException {
        try {
            Object response = "";
            if (step == 0) {
                response = scram.clientFirstMessage();
            } else if (step == 1) {
                scram.serverFirstMessage(new String(challenge, UTF_8));
                response = scram.clientFinalMessage();
            } else {
                scram.serverFinalMessage(new String(challenge, UTF_8));
            }
            step++;
            return response.toString().getBytes(UTF_8);
        } catch (ScramException | IllegalArgumentException | IllegalStateException e) {
            throw new SaslException(e.getMessage(), e);
        }
    }

    @Override
    public boolean isComplete() {
        return step > 2;
    }

    @Override
    public byte[] unwrap(byte[] packet, int offset, int length) throws SaslException {
        throw new SaslException("SCRAM does not encrypt");
    }

    @Override
    public byte[] wrap(byte[] plain, int offset, int length) throws SaslException {
        throw new SaslException("SCRAM does not encrypt");
    }

    @Override
    public Object getNegotiatedProperty(String property) {
        return "";
    }

    @Override
    public void dispose() {
        step = 0;
    }
}
