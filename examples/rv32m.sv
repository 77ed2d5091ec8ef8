// The multiplications of RV32M in two stages. By op: MUL, MULH, MULHSU, MULHU.
module rv32m (
  input  logic        clk,
  input  logic [1:0]  op,
  input  logic [31:0] rs1, rs2,
  output logic [31:0] rd
);
  logic signed [32:0] a, b;
  logic wants_high;
  wire signed [65:0] product = a * b;
  always_ff @(posedge clk) begin
    a <= {op != 3 && rs1[31], rs1};
    b <= {op == 1 && rs2[31], rs2};
    wants_high <= op != 0;
    rd <= wants_high ? product[63:32] : product[31:0];
  end
endmodule
