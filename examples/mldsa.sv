// Montgomery's reduction for ML-DSA: r = x / 2^23 modulo Q, for any x below Q * 2^23.
module mldsa (input logic [45:0] x, output logic [22:0] r);
  localparam [22:0] Q = 8380417, MINUS_INVERSE = 8380415;
  wire [22:0] m = x[22:0] * MINUS_INVERSE;
  wire [46:0] sum = x + m * Q;
  wire [23:0] high = sum[46:23];
  assign r = high >= Q ? high - Q : high;
endmodule
