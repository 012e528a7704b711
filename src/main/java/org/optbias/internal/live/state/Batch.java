package org.optbias.internal.live.state;

import io.netty.buffer.ByteBuf;
import java.util.ArrayList;
import java.util.List;
import org.optbias.internal.live.protocol.Sample;

/**
 * The journal's entry for one SAMPLES message.
 *
 * @param previous the position of the walker's batch before this one; 0 if there is none
 * @param walker the walker's number
 * @param lastStep the step up to which its samples are acknowledged
 * @param dropped how many samples it has had to drop so far
 * @param rejected how many of this message were unusable
 * @param samples the others that were new
 */
public record Batch(
    long previous, int walker, long lastStep, long dropped, int rejected, List<Sample> samples) {
  public static Batch read(ByteBuf in, int cvs) {
    return new Batch(
        in.readLong(),
        in.readInt(),
        in.readLong(),
        in.readLong(),
        in.readInt(),
        readSamples(in, cvs));
  }

  /** Reads a count and the samples, which must fill the rest of the bytes. */
  static List<Sample> readSamples(ByteBuf in, int cvs) {
    long count = in.readUnsignedInt();
    if (count * Sample.bytes(cvs) != in.readableBytes()) {
      throw new IllegalArgumentException("the count of samples does not fit the frame");
    }
    List<Sample> samples = new ArrayList<>((int) count);
    while (in.isReadable()) {
      samples.add(Sample.read(in, cvs));
    }
    return samples;
  }

  ByteBuf write(ByteBuf out) {
    out.writeLong(previous)
        .writeInt(walker)
        .writeLong(lastStep)
        .writeLong(dropped)
        .writeInt(rejected)
        .writeInt(samples.size());
    samples.forEach(sample -> sample.write(out));
    return out;
  }
}
