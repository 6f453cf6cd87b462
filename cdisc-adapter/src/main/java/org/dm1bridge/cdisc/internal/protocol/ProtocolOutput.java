package org.dm1bridge.cdisc.internal.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.util.List;
import org.dm1bridge.cdisc.internal.protocol.common.Protocol;
import org.dm1bridge.cdisc.internal.protocol.common.ProtocolJson;
import org.dm1bridge.cdisc.internal.protocol.udp.UdpWriter;
import org.dm1bridge.cdisc.internal.protocol.usdm.UsdmProtocol;
import org.dm1bridge.core.BridgeException;
import org.dm1bridge.core.spi.OutputFormat;
import org.dm1bridge.core.spi.Run;
import org.dm1bridge.core.spi.Sink;
import org.dm1bridge.core.spi.finding.Finding;
import org.dm1bridge.core.spi.hub.HubRecord;
import org.dm1bridge.core.spi.hub.SubjectRecord;
import org.dm1bridge.core.spi.io.OutputFolder;

/** The targets that write only the protocol, to protocol.json. */
public abstract class ProtocolOutput implements OutputFormat {
  private static final String FILE = "protocol.json";

  /** {@code --to usdm}. */
  public static final class ToUsdm extends ProtocolOutput {
    @Override
    public String target() {
      return "usdm";
    }

    @Override
    JsonNode document(Protocol protocol, Run run) {
      return new UsdmProtocol(protocol, run.terminology()).write(FILE);
    }
  }

  /** {@code --to udp}. */
  public static final class ToUdp extends ProtocolOutput {
    @Override
    public String target() {
      return "udp";
    }

    @Override
    JsonNode document(Protocol protocol, Run run) throws IOException {
      return new UdpWriter(protocol, run.terminology()).write(FILE);
    }
  }

  abstract JsonNode document(Protocol protocol, Run run) throws IOException;

  @Override
  public List<String> formats() {
    return List.of("json");
  }

  @Override
  public Sink<?> open(String format, HubRecord study, OutputFolder out, Run run) {
    Protocol protocol = Protocol.in(study);
    if (protocol == null) {
      throw new BridgeException(
          "no-protocol",
          "--to %s writes a study's protocol, and the inputs hold none. Add a USDM file, a UDP bundle, or FHIR that was made from one."
              .formatted(target()));
    }
    return new Sink<Boolean>() {
      private boolean hadSubjects;

      @Override
      public Boolean prepare(SubjectRecord record) {
        return true;
      }

      @Override
      public void write(Boolean subject) {
        hadSubjects = true;
      }

      @Override
      public void finish() throws IOException {
        if (hadSubjects) {
          String message = "A protocol holds no subject data, so none was written.";
          run.report(Finding.warning("not-in-target", message));
        }
        Files.writeString(out.path(FILE), ProtocolJson.print(document(protocol, run)));
        run.tally().output(FILE, 1);
      }
    };
  }
}
