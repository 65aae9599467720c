% Loads an export as a user would. Prints the loop's and each block's response at s = 0.7j, then the title.
file = argv(){1};
if endsWith(file, '.mat')
  load(file);
else
  source(file);
end
s = 0.7j;
loop = C * ((s * E - sum(A .* reshape(exp(-s * tau), 1, 1, []), 3)) \ B);
printf('%.17g %.17g\n', real(loop), imag(loop));
for block = struct2cell(controller)'
  m = block{1}.model;
  G = m.C * ((s * eye(rows(m.A)) - m.A) \ m.B) + m.D;
  value = G(1, 1) + G(1, 2:end) * ((diag(exp(s * m.tau)) - G(2:end, 2:end)) \ G(2:end, 1));
  printf('%.17g %.17g\n', real(value), imag(value));
end
printf('%.17g\n%s', controller.it_s.Kp, project_title);
