module mac #(parameter W = 16) (
  input  logic [W-1:0]   a, b,
  input  logic [2*W-1:0] c,
  input  logic           add,
  output logic [2*W-1:0] z
);
  always_comb z = a * b + (add ? c : '0);
endmodule
