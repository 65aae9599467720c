#include "engine/optimise/bfgs.h"
#include "engine/optimise/hull.h"
#include "engine/optimise/nearby_gradients.h"
#include "tests/support/registry.h"

#include <QTest>

namespace tausmith::test {

/// Nonsmooth functions whose minimum is 1, at (1, 1).
class KinkedFunction final : public Objective {
public:
    explicit KinkedFunction(QString name) : name_(std::move(name)) {}

    Sample at(const Vector& x, double /*ceiling*/) override {
        const auto sign = [](double value) { return value < 0 ? -1.0 : 1.0; };
        const double a = x[0];
        const double b = x[1];
        if (name_ == "curved valley") {
            const double side = sign(b - a * a);
            return {x, 1 + (1 - a) * (1 - a) + std::abs(b - a * a), Vector{{-2 * (1 - a) - 2 * a * side, side}}};
        }
        if (name_ == "wall" && a >= 1.05)
            return {.x = x};
        // Three paraboloids that meet at (1, 1), where their gradients surround zero.
        Sample highest{.x = x, .value = -infinity};
        if (name_ == "wall") // Like a norm near instability.
            highest = {x, 0.04 / (1.05 - a), Vector{{0.04 / ((1.05 - a) * (1.05 - a)), 0.0}}};
        for (const Vector& slope : {Vector{{2.0, 0.0}}, Vector{{-1.0, 3.0}}, Vector{{-1.0, -1.0}}}) {
            const Vector offset = x - Vector::Ones(2);
            if (const double value = 1 + slope.dot(offset) + offset.squaredNorm(); value > highest.value)
                highest = {x, value, slope + 2 * offset};
        }
        return highest;
    }

private:
    QString name_;
};

class OptimiserTest : public QObject {
    Q_OBJECT

private slots:
    void initTestCase_data() {
        QTest::addColumn<QString>("name");
        for (const char* name : {"curved valley", "corner", "wall"})
            QTest::newRow(name) << name;
    }

    void bfgs() {
        QFETCH_GLOBAL(QString, name);
        KinkedFunction function(name);
        const Sample end = minimiseByBfgs(function, function.at(Vector{{-1.3, 0.4}}, infinity), {.progress = 1e-12});
        QVERIFY(end.value - 1 < 1e-9);
        QVERIFY((end.x - Vector::Ones(2)).norm() < 1e-4);
    }

    void bundle() {
        QFETCH_GLOBAL(QString, name);
        KinkedFunction function(name);
        const Sample start = function.at(Vector{{0.3, 0.4}}, infinity);
        QVERIFY(minimiseByBundle(function, start, {.steps = 0}).optimality > 0.1);
        const NearbyResult end = minimiseByBundle(function, start, {.radius = 1e-3, .tolerance = 5e-3, .steps = 2000});
        QVERIFY(end.optimality <= 5e-3);
        QVERIFY(end.best.value - 1 < 3e-3);
    }

    void gradientSampling() {
        QFETCH_GLOBAL(QString, name);
        KinkedFunction function(name);
        Random random(1);
        const Sample start = function.at(Vector{{0.3, 0.4}}, infinity);
        const NearbyResult end = minimiseByGradientSampling(function, start, {.steps = 300}, random);
        QVERIFY(end.best.value - 1 < 1e-3);
        QVERIFY((end.best.x - Vector::Ones(2)).norm() < 0.03);
    }

    void shortestVectorInAHull() {
        const auto shortest = [](const std::vector<Vector>& points) { return shortestInHull(points); };
        QVERIFY(shortest({Vector{{1.0, 2.0}}, Vector{{1.0, -1.0}}, Vector{{3.0, 0.0}}}).isApprox(Vector{{1.0, 0.0}}));
        QVERIFY(shortest({Vector{{1.0, 1.0}}, Vector{{2.0, 3.0}}, Vector{{1.0, 1.0}}}).isApprox(Vector{{1.0, 1.0}}));
        QVERIFY(shortest({Vector{{2.0, 0.0}}, Vector{{-1.0, 3.0}}, Vector{{-1.0, -1.0}}}).norm() < 1e-12);
    }
};

TAUSMITH_TEST(OptimiserTest)

} // namespace tausmith::test

#include "optimiser_test.moc"
