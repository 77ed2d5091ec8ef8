module accumulator (
  input  logic        clk, rst, add,
  input  logic [15:0] a, b,
  output logic [31:0] sum
);
  logic [31:0] next;
  mac unit(.a(a), .b(b), .c(sum), .add(add), .z(next));
  always_ff @(posedge clk) sum <= rst ? '0 : next;
endmodule
