package io.neurodrip.connectors.recordings.eeglab;

import io.jhdf.HdfFile;
import io.jhdf.api.Attribute;
import io.jhdf.api.Dataset;
import io.jhdf.api.Group;
import io.jhdf.api.Node;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.object.datatype.FloatingPoint;
import io.jhdf.object.datatype.Reference;
import io.jhdf.object.message.DataLayout;
import io.neurodrip.connectors.recordings.Encoding;
import io.neurodrip.connectors.recordings.Reading;
import io.neurodrip.connectors.recordings.Spool;
import io.neurodrip.core.BadInputException;
import java.io.UncheckedIOException;
import java.lang.reflect.Array;
import java.nio.ByteBuffer;
import java.util.Arrays;

/** Reads an EEGLAB set from a MAT-file of version 7.3, which is HDF5. */
record Matlab73(Reading reading, HdfFile file, EeglabFields fields) {
  private static final long MAX_SLAB = 1 << 24;

  /** Deflate packs no tighter. */
  private static final double MAX_PACKING = 1100;

  static EeglabFields read(Reading reading) {
    try (HdfFile file = new HdfFile(reading.path)) {
      Matlab73 matlab = new Matlab73(reading, file, new EeglabFields());
      matlab.structure("", file.getChild("EEG") instanceof Group set ? set : file);
      return matlab.fields;
    } catch (BadInputException | UncheckedIOException e) {
      throw e;
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | InternalError e) {
      // The library believes the sizes and links in a file.
      throw new BadInputException(
          reading.path + " is damaged or not fully copied (" + e.getMessage() + ")", e);
    }
  }

  private void structure(String prefix, Group group) {
    for (Node node : group.getChildren().values()) {
      String path = prefix + node.getName();
      // A link may lead to another file.
      if (!EeglabFields.WANTED.contains(path) || node.isLink()) {
        continue;
      }
      if (node instanceof Group inner) {
        structure(path + ".", inner);
      } else if (node instanceof Dataset data
          && path.equals(EeglabFields.DATA)
          && !isText(data)
          && !isEmpty(data)) {
        fields.samples = spool(data);
      } else if (node instanceof Dataset data && data.getDataType() instanceof Reference) {
        for (long address : (long[]) small(data, EeglabFields.MAX_ITEMS)) {
          fields.add(path, value(file.getNodeByAddress(address)));
        }
      } else {
        fields.add(path, value(node));
      }
    }
  }

  private static boolean isText(Dataset data) {
    Attribute kind = data.getAttribute("MATLAB_class");
    return kind != null && "char".equals(kind.getData());
  }

  private static boolean isEmpty(Dataset data) {
    return data.getAttribute("MATLAB_empty") != null || data.isEmpty();
  }

  private Object small(Dataset data, int most) {
    if (data.getSize() > most) {
      throw reading.error("is damaged: a field claims " + data.getSize() + " values");
    }
    return data.getDataFlat();
  }

  private Object value(Node node) {
    if (!(node instanceof Dataset data)
        || isEmpty(data)
        || data.getDataType() instanceof Reference) {
      return Double.NaN;
    }
    Object values = small(data, EeglabFields.MAX_TEXT);
    if (isText(data)) {
      return new String((int[]) values, 0, Array.getLength(values));
    }
    return Array.get(values, 0) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  /** MATLAB's last index is HDF5's first, so slabs along it hold whole frames in order. */
  private Spool spool(Dataset data) {
    int[] shape = data.getDimensions().clone();
    int rows = shape[0];
    long width = data.getSize() / rows;
    if (width > MAX_SLAB || (double) data.getSize() > MAX_PACKING * (double) file.size()) {
      throw reading.error("is damaged: its data claims " + data.getSize() + " values");
    }
    Spool spool = reading.spool();
    if (data instanceof ChunkedDataset chunked) {
      for (int row = 0; row < rows; row += chunked.getChunkDimensions()[0]) {
        add(slab(chunked, row), spool);
      }
    } else if (data.getDataLayout() == DataLayout.COMPACT) {
      add(data.getData(), spool);
    } else {
      int step = (int) Math.max(1, (1 << 18) / width);
      for (long[] at = new long[shape.length]; at[0] < rows; at[0] += step) {
        shape[0] = (int) Math.min(step, rows - at[0]);
        add(data.getData(at, shape), spool);
      }
    }
    return spool;
  }

  /**
   * The rows of the chunks that start at one. The library's own slices mix up chunks that overhang
   * the array.
   */
  private float[] slab(ChunkedDataset data, int row) {
    int[] shape = data.getDimensions().clone();
    int[] chunk = data.getChunkDimensions();
    shape[0] = Math.min(chunk[0], shape[0] - row);
    double size = Arrays.stream(shape).asDoubleStream().reduce(1, (a, b) -> a * b);
    if (size > MAX_SLAB || !(data.getDataType() instanceof FloatingPoint type)) {
      throw reading.error(
          "has its samples in chunks that are too large, or not floats; save it with a .fdt");
    }
    float[] values = new float[(int) size];
    Encoding encoding = type.getSize() == Float.BYTES ? Encoding.FLOAT32 : Encoding.FLOAT64;
    int[] corner = new int[shape.length];
    corner[0] = row;
    Runnable copyChunk =
        () -> {
          ByteBuffer bytes =
              ByteBuffer.wrap(data.getDecompressedChunk(corner)).order(type.getByteOrder());
          for (int i = 0; i < bytes.limit() / encoding.size; i++) {
            int at = 0;
            for (int axis = shape.length - 1, left = i, stride = 1;
                axis >= 0 && at >= 0;
                left /= chunk[axis], stride *= shape[axis--]) {
              int index = left % chunk[axis] + (axis == 0 ? 0 : corner[axis]);
              at = index < shape[axis] ? at + index * stride : -1;
            }
            if (at >= 0) {
              values[at] = (float) encoding.get(bytes, i * encoding.size);
            }
          }
        };
    forEachChunk(data, corner, 1, copyChunk);
    return values;
  }

  /** Moves a corner to each chunk along the axes from one on, and runs {@code visit} there. */
  private static void forEachChunk(ChunkedDataset data, int[] corner, int axis, Runnable visit) {
    if (axis == corner.length) {
      visit.run();
      return;
    }
    for (corner[axis] = 0;
        corner[axis] < data.getDimensions()[axis];
        corner[axis] += data.getChunkDimensions()[axis]) {
      forEachChunk(data, corner, axis + 1, visit);
    }
  }

  private static void add(Object values, Spool spool) {
    if (values instanceof Object[] rows) {
      Arrays.stream(rows).forEach(row -> add(row, spool));
    } else {
      for (int i = 0; i < Array.getLength(values); i++) {
        spool.addFloat(values instanceof float[] floats ? floats[i] : Array.getDouble(values, i));
      }
    }
  }
}
