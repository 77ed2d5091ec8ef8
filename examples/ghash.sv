// GHASH, one block a clock. As in GCM, the leftmost bit of a block is its coefficient of x^0.
module ghash (
  input  logic         clk, clear,
  input  logic [127:0] h, block,
  output logic [127:0] y
);
  logic [127:0] sum, multiple, product;
  always_comb begin
    sum = y ^ block;
    multiple = h;
    product = '0;
    for (int i = 127; i >= 0; i--) begin
      if (sum[i]) product ^= multiple;
      multiple = (multiple >> 1) ^ (multiple[0] ? {8'he1, 120'b0} : '0);
    end
  end
  always_ff @(posedge clk) y <= clear ? '0 : product;
endmodule
