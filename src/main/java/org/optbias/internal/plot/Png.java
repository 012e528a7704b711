package org.optbias.internal.plot;

import java.awt.BasicStroke;
import java.awt.Color;
import java.awt.Font;
import java.awt.Graphics2D;
import java.awt.RenderingHints;
import java.awt.geom.AffineTransform;
import java.awt.geom.Path2D;
import java.awt.image.BufferedImage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import javax.imageio.ImageIO;

/** Draws plots side by side as one PNG picture. Unlike SVG, that needs a font on this machine. */
public final class Png {
  /** At this many dots to a pixel, a plot fills a journal's column at 270 dots to the inch. */
  private static final int ZOOM = 2;

  private static final int MOST_ACROSS = 3;

  private Png() {}

  /** Whether this Java has a font to draw with. */
  public static boolean isPossible() {
    System.getProperties().putIfAbsent("java.awt.headless", "true");
    try {
      return new BufferedImage(1, 1, BufferedImage.TYPE_INT_RGB)
              .createGraphics()
              .getFontMetrics()
              .stringWidth("x")
          > 0;
    } catch (LinkageError | InternalError | RuntimeException e) {
      return false;
    }
  }

  /** The file's bytes. */
  public static byte[] of(List<Plot> plots) {
    List<Drawing> panels = plots.stream().map(Painter::draw).toList();
    int across = panels.size() == 4 ? 2 : Math.min(MOST_ACROSS, panels.size());
    int width = panels.get(0).width();
    int height = panels.stream().mapToInt(Drawing::height).max().orElseThrow();
    BufferedImage image =
        new BufferedImage(
            ZOOM * across * width,
            ZOOM * ((panels.size() + across - 1) / across) * height,
            BufferedImage.TYPE_INT_RGB);
    Graphics2D pen = image.createGraphics();
    pen.setColor(Color.WHITE);
    pen.fillRect(0, 0, image.getWidth(), image.getHeight());
    pen.setRenderingHint(RenderingHints.KEY_ANTIALIASING, RenderingHints.VALUE_ANTIALIAS_ON);
    pen.setRenderingHint(RenderingHints.KEY_STROKE_CONTROL, RenderingHints.VALUE_STROKE_PURE);
    pen.setRenderingHint(
        RenderingHints.KEY_FRACTIONALMETRICS, RenderingHints.VALUE_FRACTIONALMETRICS_ON);
    for (int k = 0; k < panels.size(); k++) {
      int row = k / across;
      for (Drawing.Shape shape : panels.get(k).shapes()) {
        pen.setTransform(AffineTransform.getScaleInstance(ZOOM, ZOOM));
        pen.translate(k % across * width, row * height);
        draw(pen, shape);
      }
    }
    pen.dispose();
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ImageIO.write(image, "png", bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void draw(Graphics2D pen, Drawing.Shape shape) {
    if (shape instanceof Drawing.Fill fill) {
      pen.setColor(colour(fill.colour(), fill.opacity()));
      pen.fill(path(fill.lines()));
    } else if (shape instanceof Drawing.Stroke stroke) {
      pen.setColor(colour(stroke.colour(), stroke.opacity()));
      pen.setStroke(
          new BasicStroke(
              (float) stroke.width(),
              BasicStroke.CAP_ROUND,
              BasicStroke.JOIN_ROUND,
              1,
              stroke.dashed() ? new float[] {5, 5} : null,
              0));
      pen.draw(path(stroke.lines()));
    } else if (shape instanceof Text text && !text.words().isEmpty()) {
      // Java's own sans-serif is often wider than Helvetica, for which the room was left.
      Font font = new Font(Font.SANS_SERIF, Font.PLAIN, 1).deriveFont((float) text.size());
      double width = font.getStringBounds(text.words(), pen.getFontRenderContext()).getWidth();
      double squeeze = Math.min(1, Text.width(text.words(), text.size()) / width);
      pen.setFont(font);
      pen.setColor(colour(text.colour(), 1));
      pen.translate(text.x(), text.y());
      pen.rotate(Math.toRadians(text.degrees()));
      pen.scale(squeeze, 1);
      pen.drawString(
          text.words(), (float) (-text.anchor() * width), (float) (Text.DROP * text.size()));
    }
  }

  private static Color colour(int colour, double opacity) {
    return new Color(colour | ((int) Math.round(255 * opacity) << 24), true);
  }

  private static Path2D path(List<double[]> lines) {
    Path2D path = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    for (double[] line : lines) {
      path.moveTo(line[0], line[1]);
      for (int k = 0; k < line.length; k += 2) {
        path.lineTo(line[k], line[k + 1]);
      }
    }
    return path;
  }
}
