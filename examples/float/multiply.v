// A single-precision multiplier that rounds to nearest, ties to even, and takes subnormal numbers
// as zero. The module `significands` is any 24-bit multiplier.
module float_multiply(input [31:0] x, input [31:0] y, output [31:0] result);
  wire x_is_zero = x[30:23] == 0, y_is_zero = y[30:23] == 0;
  wire x_is_special = &x[30:23], y_is_special = &y[30:23];
  wire is_nan = x_is_special & (|x[22:0] | y_is_zero) | y_is_special & (|y[22:0] | x_is_zero);

  wire [47:0] product;
  significands core(.a({!x_is_zero, x[22:0]}), .b({!y_is_zero, y[22:0]}), .z(product));

  wire [47:0] normal = product[47] ? product : product << 1;
  wire rounds_up = normal[23] & (normal[24] | (|normal[22:0]));
  wire [23:0] fraction = normal[46:24] + rounds_up;
  wire [9:0] exponent = x[30:23] + y[30:23] + product[47] + fraction[23] - 127;

  wire is_zero = x_is_zero | y_is_zero | exponent[9] | exponent == 0;
  wire is_infinite = x_is_special | y_is_special | !exponent[9] & exponent >= 255;
  wire [30:0] size = is_infinite ? 31'h7f800000 : is_zero ? 31'd0 : {exponent[7:0], fraction[22:0]};
  assign result = is_nan ? 32'h7fc00000 : {x[31] ^ y[31], size};
endmodule
